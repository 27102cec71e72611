using Sim.Models.Input;
using Sim.Simulation.Grids;

namespace Sim.Simulation.Tables;

/// <summary>The cells and methods that one position in a table stands for, narrowed dimension by dimension.</summary>
internal sealed record Slice(IReadOnlyList<Cell> Cells, IReadOnlyList<string> Methods, string? Target, Shown Shown)
{
    /// <summary>Null where no cell has any of the methods, or where the entry is a level's value.</summary>
    public Query? Query =>
        Shown.Measure is string measure
            ? Tables.Query.Over(Cells, Methods, Shown.Target?.Text ?? Target, measure)
            : null;
}

/// <summary>One level of one dimension of a table.</summary>
internal sealed record Heading(string Dimension, string Label, Func<Slice, Slice> Narrow);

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
        Cross(
                [
                    .. table.Panels,
                    .. table.Rows,
                    .. table.Columns,
                    .. table.Axes is var (x, lines) ? [x, lines] : (string[])[],
                ],
                Whole
            )
            .Select(found => found.Slice.Query)
            .OfType<Query>();

    public static Slice Narrow(Slice slice, IEnumerable<Heading> headings) =>
        headings.Aggregate(slice, (narrowed, heading) => heading.Narrow(narrowed));

    /// <summary>The combinations of the dimensions' levels that some cell has, with the last dimension varying fastest.</summary>
    public IEnumerable<(Heading[] Headings, Slice Slice)> Cross(IReadOnlyList<string> dimensions, Slice within)
    {
        IEnumerable<(Heading[] Headings, Slice Slice)> found = [([], within)];
        foreach (Heading[] levels in dimensions.Select(dimension => HeadingsOf(dimension).ToArray()))
        {
            found = found
                .SelectMany(partial =>
                    levels.Select(level =>
                        (Headings: (Heading[])[.. partial.Headings, level], Slice: level.Narrow(partial.Slice))
                    )
                )
                .Where(next => next.Slice.Cells.Count > 0);
        }
        return found;
    }

    private IEnumerable<Heading> HeadingsOf(string dimension)
    {
        IEnumerable<Heading> levels = dimension switch
        {
            TableSpec.Method => Whole.Methods.Select(method => new Heading(dimension, method, slice =>
                slice with
                {
                    Methods = [method],
                }
            )),
            TableSpec.Target => table
                .Targets.Select(target => new Heading(dimension, target.Text, slice =>
                    slice with
                    {
                        Target = target.Text,
                    }
                ))
                .DefaultIfEmpty(new Heading(dimension, "", slice => slice)),
            TableSpec.Measure => table.Measures.Select(shown => new Heading(dimension, shown.Label, slice =>
                slice with
                {
                    Shown = shown,
                }
            )),
            _ => Factor
                .Find(grid.Factors, dimension, new Place(table.Caption))
                .Levels.Prepend(null)
                .Select(level => new Heading(dimension, level?.Name ?? "(none)", slice =>
                    slice with
                    {
                        Cells = [.. slice.Cells.Where(cell => cell.At[dimension]?.Key == level?.Key)],
                    }
                )),
        };
        return table.Margins.Contains(dimension)
            ? levels.Append(new Heading(dimension, MarginLabel, slice => slice))
            : levels;
    }
}
