using Sim.Models.Input;
using Sim.Simulation.Grids;

namespace Sim.Simulation.Tables;

/// <summary>Where each number of a table comes from.</summary>
internal sealed class TableLayout(TableSpec table, Grid grid)
{
    public const string MarginLabel = "mean";

    public Slice Whole { get; } =
        new(
            [.. grid.Cells.Where(cell => table.Where.Contains(cell.At))],
            table.Methods ?? grid.Methods,
            table.Targets.Count > 0 ? table.Targets[0].Text : null,
            table.Measures[0]
        );

    /// <summary>Every query that the table makes.</summary>
    public IEnumerable<Query> Queries =>
        Cross(table.Dimensions, Whole).Select(found => found.Slice.Query).OfType<Query>();

    public static Slice Narrow(Slice slice, IEnumerable<Heading> headings) =>
        headings.Aggregate(slice, (narrowed, heading) => heading.Narrow(narrowed));

    /// <summary>
    /// The combinations of the dimensions' levels that some cell has, with the last dimension varying fastest.
    /// </summary>
    public IEnumerable<(Heading[] Headings, Slice Slice)> Cross(IReadOnlyList<string> dimensions, Slice within)
    {
        IEnumerable<(Heading[] Headings, Slice Slice)> found = [([], within)];
        foreach (string dimension in dimensions)
        {
            found = Subdivide(found, [.. HeadingsOf(dimension)]);
        }
        return found;
    }

    private static IEnumerable<(Heading[] Headings, Slice Slice)> Subdivide(
        IEnumerable<(Heading[] Headings, Slice Slice)> positions,
        Heading[] levels
    )
    {
        foreach ((Heading[] headings, Slice slice) in positions)
        {
            foreach (Heading level in levels)
            {
                Slice narrowed = level.Narrow(slice);
                if (narrowed.Cells.Count > 0)
                {
                    yield return ([.. headings, level], narrowed);
                }
            }
        }
    }

    private static Heading MethodHeading(string method) =>
        new(TableSpec.Method, method, slice => slice with { Methods = [method] });

    private static Heading TargetHeading(string target) =>
        new(TableSpec.Target, target, slice => slice with { Target = target });

    private static Heading MeasureHeading(Shown shown) =>
        new(TableSpec.Measure, shown.Label, slice => slice with { Shown = shown });

    /// <summary>A null level stands for the cells that do not have the factor.</summary>
    private static Heading LevelHeading(string factor, Level? level)
    {
        Slice AtLevel(Slice slice)
        {
            Cell[] cells = [.. slice.Cells.Where(cell => cell.At[factor]?.Key == level?.Key)];
            return slice with { Cells = cells };
        }
        return new Heading(factor, level?.Name ?? "(none)", AtLevel);
    }

    private static Heading HeadingOfAll(string dimension, string label) => new(dimension, label, slice => slice);

    private IEnumerable<Heading> HeadingsOf(string dimension)
    {
        IEnumerable<Heading> levels = dimension switch
        {
            TableSpec.Method => Whole.Methods.Select(MethodHeading),
            TableSpec.Target when table.Targets.Count == 0 => [HeadingOfAll(dimension, "")],
            TableSpec.Target => table.Targets.Select(target => TargetHeading(target.Text)),
            TableSpec.Measure => table.Measures.Select(MeasureHeading),
            _ => FactorHeadings(dimension),
        };
        return table.Margins.Contains(dimension) ? levels.Append(HeadingOfAll(dimension, MarginLabel)) : levels;
    }

    private IEnumerable<Heading> FactorHeadings(string name)
    {
        Factor factor = Factor.Find(grid.Factors, name, new Place(table.Caption));
        return factor.Levels.Prepend(null).Select(level => LevelHeading(name, level));
    }
}
