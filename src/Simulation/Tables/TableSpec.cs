using Sim.Simulation.Grids;
using Sim.Simulation.Yaml;

namespace Sim.Simulation.Tables;

/// <summary>
/// A declared table or figure. Its dimensions are factors, <c>method</c>, <c>target</c> and <c>measure</c>; a factor
/// that is not one is averaged over.
/// </summary>
internal sealed record TableSpec
{
    public const string Method = "method";
    public const string Target = "target";
    public const string Measure = "measure";

    /// <summary>Starts the id of a figure.</summary>
    public const string FigurePrefix = "figure-";

    public required string Id { get; init; }

    public required string Title { get; init; }

    public string? Note { get; init; }

    public required Selection Where { get; init; }

    /// <summary>Null for all.</summary>
    public IReadOnlyList<string>? Methods { get; init; }

    public IReadOnlyList<Node> Targets { get; init; } = [];

    public required IReadOnlyList<Shown> Measures { get; init; }

    public IReadOnlyList<string> Panels { get; init; } = [];

    public required IReadOnlyList<string> Rows { get; init; }

    public required IReadOnlyList<string> Columns { get; init; }

    public IReadOnlyList<string> Margins { get; init; } = [];

    /// <summary>Set for a figure, whose rows and columns are those of its grid of panels.</summary>
    public (string X, string Lines)? Axes { get; init; }

    public AnovaSpec? Anova { get; init; }

    public string Caption => Axes is null ? $"Table {Id}" : $"Figure {Id[FigurePrefix.Length..]}";

    public string Heading => $"{Caption}. {Title}".TrimEnd();

    public IEnumerable<Node> NamedTargets => Targets.Concat(Measures.Select(shown => shown.Target).OfType<Node>());

    /// <summary>Those that have a place: in the panels, rows, columns or axes.</summary>
    public string[] Dimensions
    {
        get
        {
            string[] axes = Axes is (string x, string lines) ? [x, lines] : [];
            return [.. Panels, .. Rows, .. Columns, .. axes];
        }
    }
}
