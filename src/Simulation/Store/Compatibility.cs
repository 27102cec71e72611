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
        static string Listed(Grid of) =>
            string.Join(", ", of.Factors.Select(factor => factor.Name).Order(StringComparer.Ordinal));
        if (Listed(run.Grid) != Listed(grid))
        {
            return $"the factors were [{Listed(run.Grid)}] and are now [{Listed(grid)}]";
        }
        if (Difference("seed", run.Grid.Cells[0].Recipe["seed"], grid.Cells[0].Recipe["seed"]) is string seed)
        {
            return seed;
        }
        Dictionary<string, Cell> cells = grid.Cells.ToDictionary(cell => cell.Key);
        foreach (Cell old in run.Grid.Cells)
        {
            MethodRecipe[] asked = [.. old.Methods.Where(method => run.Plan.Includes(old, method.Id))];
            if (
                asked.Length > 0
                && cells.TryGetValue(old.Key, out Cell? now)
                && Difference(old, now, asked) is string difference
            )
            {
                return old.Key.Length > 0 ? $"in the cell {old.At}, {difference}" : difference;
            }
        }
        return null;
    }

    private static string? Difference(Cell old, Cell now, MethodRecipe[] asked) =>
        Difference("", old.Recipe, now.Recipe)
        ?? Streams(old.PopulationStream, now.PopulationStream)
        ?? Streams(old.MissingnessStream, now.MissingnessStream)
        ?? asked
            .Join(
                now.Methods,
                method => method.Id,
                method => method.Id,
                (was, @is) =>
                    Difference($"methods.{was.Id}", was.Options, @is.Options) ?? Streams(was.Stream, @is.Stream)
            )
            .FirstOrDefault(found => found is not null);

    private static string? Streams(string old, string now) =>
        old == now ? null : $"the random numbers were keyed by '{old}' and would be keyed by '{now}'";

    private static string? Difference(string path, Node? old, Node? now)
    {
        IEnumerable<string?> inside = (old, now) switch
        {
            (MapNode a, MapNode b) => a
                .Values.Concat(b.Values)
                .Select(entry => Difference($"{path}.{entry.Key}".TrimStart('.'), a[entry.Key], b[entry.Key])),
            (ListNode a, ListNode b) when a.Values.Count == b.Values.Count => a.Values.Select(
                (item, i) => Difference($"{path}[{i + 1}]", item, b.Values[i])
            ),
            _ =>
            [
                old?.Canonical == now?.Canonical ? null : $"{path} was {Shown(old, now)} and is now {Shown(now, old)}",
            ],
        };
        return inside.FirstOrDefault(found => found is not null);
    }

    /// <summary>A long value is cut to the stretch where it differs from the other.</summary>
    private static string Shown(Node? value, Node? other)
    {
        string text = value?.Canonical ?? "not given";
        int start =
            text.Length > LongestShown
                ? Math.Max(0, text.AsSpan().CommonPrefixLength(other?.Canonical) - LongestShown / 2)
                : 0;
        return (start > 0 ? "..." : "")
            + (text.Length - start > LongestShown ? $"{text.AsSpan(start, LongestShown)}..." : text[start..]);
    }
}
