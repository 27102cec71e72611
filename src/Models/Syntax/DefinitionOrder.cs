namespace Sim.Models.Syntax;

/// <summary>A definition may use one that is written after it.</summary>
internal static class DefinitionOrder
{
    /// <summary>The definitions, each after all that it uses.</summary>
    public static List<Definition> Of(IReadOnlyList<Definition> definitions)
    {
        HashSet<string> undefined = [.. definitions.Select(definition => definition.Name)];
        List<(Definition Definition, string[] Uses)> waiting =
        [
            .. definitions.Select(each => (each, each.Value.Symbols.Select(symbol => symbol.Name).ToArray())),
        ];
        List<Definition> ordered = [];
        while (waiting.Count > 0)
        {
            int next = waiting.FindIndex(each => !each.Uses.Any(undefined.Contains));
            if (next < 0)
            {
                Definition first = waiting[0].Definition;
                throw first.Place.Fault(
                    $"'{first.Name}' rests on definitions that use each other in a circle. Write one in labels alone."
                );
            }
            ordered.Add(waiting[next].Definition);
            undefined.Remove(ordered[^1].Name);
            waiting.RemoveAt(next);
        }
        return ordered;
    }
}
