using Sim.Models.Input;
using Sim.Simulation.Grids;
using Sim.Simulation.Yaml;

namespace Sim.Simulation.Store;

/// <summary>Decides whether a study can add to a run: every row that both would make must be the same.</summary>
internal static class Compatibility
{
    private const int LongestShown = 80;

    public static void Check(RunFolder run, Grid grid, string what, string advice)
    {
        if (FirstDifference(run, grid) is string difference)
        {
            throw new Place(run.Path).Fault(
                $"{what} has other rows than the run that is stored here: {difference}. {advice}"
            );
        }
    }

    private static string? FirstDifference(RunFolder run, Grid grid)
    {
        if (FactorNames(run.Grid) != FactorNames(grid))
        {
            return $"the factors were [{FactorNames(run.Grid)}] and are now [{FactorNames(grid)}]";
        }
        if (Difference("seed", run.Grid.Cells[0].Recipe["seed"], grid.Cells[0].Recipe["seed"]) is string seed)
        {
            return seed;
        }
        Dictionary<string, Cell> cells = grid.Cells.ToDictionary(cell => cell.Key);
        foreach (Cell old in run.Grid.Cells)
        {
            MethodRecipe[] asked = [.. old.Methods.Where(method => run.History.EverAsked.Includes(old, method.Id))];
            if (asked.Length == 0 || !cells.TryGetValue(old.Key, out Cell? now))
            {
                continue;
            }
            if (CellDifference(old, now, asked) is string difference)
            {
                return old.Key.Length > 0 ? $"in the cell {old.At}, {difference}" : difference;
            }
        }
        return null;
    }

    private static string FactorNames(Grid grid) =>
        string.Join(", ", grid.Factors.Select(factor => factor.Name).Order(StringComparer.Ordinal));

    private static string? CellDifference(Cell old, Cell now, MethodRecipe[] asked) =>
        Difference("", Recipes.EssenceOf(old), Recipes.EssenceOf(now))
        ?? StreamDifference(old.PopulationStream, now.PopulationStream)
        ?? StreamDifference(old.MissingnessStream, now.MissingnessStream)
        ?? FirstOf(asked.Select(method => MethodDifference(method, now)));

    private static string? MethodDifference(MethodRecipe old, Cell cell)
    {
        MethodRecipe? now = cell.Methods.FirstOrDefault(method => method.Id == old.Id);
        if (now is null)
        {
            return null;
        }
        return Difference($"methods.{old.Id}", Recipes.EssenceOf(old), Recipes.EssenceOf(now))
            ?? StreamDifference(old.Stream, now.Stream);
    }

    private static string? StreamDifference(string old, string now) =>
        old == now ? null : $"the random numbers were keyed by '{old}' and would be keyed by '{now}'";

    private static string? Difference(string path, Node? old, Node? now)
    {
        if (old is MapNode oldMap && now is MapNode newMap)
        {
            IEnumerable<string> keys = oldMap.Values.Concat(newMap.Values).Select(entry => entry.Key);
            return FirstOf(keys.Select(key => Difference($"{path}.{key}".TrimStart('.'), old[key], now[key])));
        }
        if (old is ListNode && now is ListNode && old.Items.Count == now.Items.Count)
        {
            return FirstOf(old.Items.Select((item, i) => Difference($"{path}[{i + 1}]", item, now.Items[i])));
        }
        return old?.Canonical == now?.Canonical
            ? null
            : $"{path} was {Excerpt(old, now)} and is now {Excerpt(now, old)}";
    }

    private static string? FirstOf(IEnumerable<string?> differences) =>
        differences.FirstOrDefault(difference => difference is not null);

    /// <summary>A long value is cut to the stretch where it differs from the other.</summary>
    private static string Excerpt(Node? value, Node? other)
    {
        string text = value?.Canonical ?? "not given";
        if (text.Length <= LongestShown)
        {
            return text;
        }
        int firstChange = text.AsSpan().CommonPrefixLength(other?.Canonical);
        int start = Math.Max(0, firstChange - LongestShown / 2);
        int end = Math.Min(text.Length, start + LongestShown);
        string before = start > 0 ? "..." : "";
        string after = end < text.Length ? "..." : "";
        return before + text[start..end] + after;
    }
}
