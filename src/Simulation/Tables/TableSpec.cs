using Sim.Models.Input;
using Sim.Simulation.Grids;
using Sim.Simulation.Measures;
using Sim.Simulation.Yaml;

namespace Sim.Simulation.Tables;

/// <summary>One kind of number in a table: a measure, or a value of the levels themselves such as <c>$model.rho</c>.</summary>
internal sealed record Shown(
    string Label,
    string? Measure,
    Node? Target,
    Node? LevelValue,
    double Times,
    int Digits,
    double[] Guides,
    double? Band = null
);

/// <summary>A declared table or figure. Its dimensions are factors, <c>method</c>, <c>target</c> and <c>measure</c>; a factor that is not one is averaged over.</summary>
internal sealed record TableSpec
{
    public const string Method = "method";
    public const string Target = "target";
    public const string Measure = "measure";

    private static readonly Key[] ShownKeys =
    [
        new("measure", "A measure; see 'sim list'."),
        new("target", "Its term or group, in place of the table's targets."),
        new("value", "In place of a measure: a reference to a level's value."),
        new("label", "Its heading."),
        new("times", "A factor on the value, such as 100 for percentages."),
        new("digits", "Decimals. Default: 3."),
        new("guides", "In a figure: values at which to draw reference lines."),
        new("band", "In a figure of means: shade the true value plus or minus this share of it."),
    ];

    private static readonly Key[] SharedKeys =
    [
        new("id", "Its name, as given to --table."),
        new("title", "Its caption."),
        new("note", "A note under it."),
        Selection.Where,
        new("methods", "The methods to show, in order. Default: all."),
        new("targets", "The terms or groups to show."),
        new("measures", "The measures to show: names, or mappings with options.") { Keys = ShownKeys },
        new("rows", "The dimensions down the side: factors, method, target, measure."),
        new("columns", "The dimensions across the top."),
    ];

    public static IReadOnlyList<Key> TableKeys { get; } =
    [
        .. SharedKeys,
        new("panels", "Dimensions that split the table into parts."),
        new("margins", "Factors, or method, that also get a mean over their levels."),
        AnovaSpec.Key,
    ];

    public static IReadOnlyList<Key> FigureKeys { get; } =
    [
        .. SharedKeys,
        new("x", "The dimension along the horizontal axis."),
        new("lines", "The dimension that gets a line for each level. Default: method."),
    ];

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

    public string Caption => Axes is null ? $"Table {Id}" : $"Figure {Id["figure-".Length..]}";

    public string Heading => $"{Caption}. {Title}".TrimEnd();

    public IEnumerable<Node> NamedTargets => Targets.Concat(Measures.Select(shown => shown.Target).OfType<Node>());

    public static List<TableSpec> ReadAll(Section study, Grid grid, Faults faults)
    {
        List<TableSpec> tables = [];
        foreach ((string key, bool isFigure) in (ReadOnlySpan<(string, bool)>)[("tables", false), ("figures", true)])
        {
            foreach ((int index, Node node) in study.List(key).Index())
            {
                faults.Try(() =>
                {
                    TableSpec table = Read(
                        new Section(node, isFigure ? FigureKeys : TableKeys, isFigure ? "a figure" : "a table"),
                        isFigure,
                        index + 1,
                        grid
                    );
                    tables.Add(
                        tables.Exists(other => other.Id == table.Id)
                            ? throw node.Place.Fault($"the id '{table.Id}' is used twice. Change one.")
                            : table
                    );
                });
            }
        }
        return tables;
    }

    private static TableSpec Read(Section section, bool isFigure, int number, Grid grid)
    {
        string[] poolable = [.. grid.Factors.Select(factor => factor.Name), Method],
            dimensions = [.. poolable, Target, Measure];
        string[] Dimensions(string key) => [.. section.List(key).Select(name => name.OneOf(dimensions))];
        bool isAnova = !isFigure && section[AnovaSpec.Key.Name] is not null;
        var table = new TableSpec
        {
            Id = (isFigure ? "figure-" : "") + (section["id"]?.Text ?? Numbers.Whole(number)),
            Title = section["title"]?.Text.Trim() ?? "",
            Note = section["note"]?.Text.Trim(),
            Where = new Selection(section["where"], grid.Factors),
            Methods = section["methods"]?.Items.Select(id => id.OneOf(grid.Methods)).ToArray(),
            Targets =
            [
                .. section
                    .List("targets")
                    .Select(target =>
                        target is ScalarNode { IsNull: false } ? target : throw target.Expected("a term or group")
                    ),
            ],
            Measures =
            [
                .. (
                    isAnova
                        ? section["measures"] ?? new ScalarNode(TermMeasures.Bias, section.Place)
                        : section.Required("measures")
                ).Items.Select(node => ReadShown(node, section["targets"] is { Items.Count: > 0 }, grid)),
            ],
            Rows = Dimensions("rows"),
            Columns = Dimensions("columns"),
            Panels = isFigure ? [] : Dimensions("panels"),
            Margins = isFigure ? [] : [.. section.List("margins").Select(name => name.OneOf(poolable))],
            Axes = isFigure
                ? (section.Required("x").OneOf(dimensions), section["lines"]?.OneOf(dimensions) ?? Method)
                : null,
        };
        string[] placed =
        [
            .. table.Panels,
            .. table.Rows,
            .. table.Columns,
            .. table.Axes is var (x, lines) ? [x, lines] : (string[])[],
        ];
        if (placed.FirstRepeated() is string twice)
        {
            throw section.Place.Fault($"the dimension '{twice}' is placed twice. Keep it in one place.");
        }
        if (
            table.Measures.Count == 0
            || table.Margins.Except([.. placed, Method]).Any()
            || !grid.Cells.Any(cell => table.Where.Contains(cell.At))
        )
        {
            throw section.Place.Fault(
                "this needs a measure, a 'where' that some cell meets, and margins only on its rows, columns or panels."
            );
        }
        if (isAnova)
        {
            return table with
            {
                Anova = AnovaSpec.Read(section.Child(AnovaSpec.Key.Name), grid, new TableLayout(table, grid).Whole),
            };
        }

        // Methods, targets and measures are never averaged unasked, so those left out are placed here.
        bool byMethod =
            table.Methods is not { Count: 1 }
            && table.Measures.Any(shown => shown.Measure is string id && !MeasureList.IsOfPopulation(id));
        string[] Unplaced(string dimension, bool varies) => varies && !placed.Contains(dimension) ? [dimension] : [];
        return table with
        {
            Rows =
            [
                .. Unplaced(Target, table.Targets.Count > 1),
                .. Unplaced(Measure, isFigure && table.Measures.Count > 1),
                .. table.Rows,
            ],
            Columns =
            [
                .. table.Columns,
                .. Unplaced(Method, byMethod),
                .. Unplaced(Measure, !isFigure && table.Measures.Count > 1),
            ],
        };
    }

    private static Shown ReadShown(Node node, bool tableHasTargets, Grid grid)
    {
        var section = new Section(
            node as MapNode ?? MapNode.Empty(node.Place).With("measure", node),
            ShownKeys,
            "a measure"
        );
        Node? value = section["value"];
        string? measure = value is null ? section.Required("measure").OneOf(MeasureList.Ids) : null;
        if (measure is not null && !MeasureList.IsOfFit(measure) && !tableHasTargets && section["target"] is null)
        {
            throw node.Place.Fault($"the measure '{measure}' needs a term. Add 'targets', as in targets: [Y~X].");
        }
        foreach (Cell cell in value is null ? [] : grid.Cells)
        {
            _ = new References(grid.Factors, cell.At).Resolve(value!) is { IsNull: false } given ? given.Number() : 0;
        }
        return new Shown(
            section["label"]?.Text ?? measure ?? value!.Text.TrimStart('$'),
            measure,
            section["target"],
            value,
            section["times"]?.Number() ?? 1,
            section["digits"]?.Whole(0, 15) ?? 3,
            [.. section.List("guides").Select(guide => guide.Number())],
            section["band"]?.Number(0)
        );
    }
}
