using Sim.Models.Input;
using Sim.Simulation.Grids;
using Sim.Simulation.Measures;
using Sim.Simulation.Yaml;

namespace Sim.Simulation.Tables;

/// <summary>Reads one table or figure of a study.</summary>
internal sealed class TableReader
{
    private const int MostDigits = 15;

    private readonly Section section;
    private readonly bool isFigure;
    private readonly Grid grid;

    /// <summary>The dimensions that a mean can be taken over.</summary>
    private readonly string[] averageable;
    private readonly string[] dimensions;

    private TableReader(Node node, bool isFigure, Grid grid)
    {
        section = isFigure
            ? new Section(node, TableKeys.Figure, "a figure")
            : new Section(node, TableKeys.Table, "a table");
        this.isFigure = isFigure;
        this.grid = grid;
        averageable = [.. grid.Factors.Select(factor => factor.Name), TableSpec.Method];
        dimensions = [.. averageable, TableSpec.Target, TableSpec.Measure];
    }

    private bool IsAnova => !isFigure && section[AnovaSpec.Key.Name] is not null;

    /// <summary>The tables, then the figures.</summary>
    public static List<TableSpec> ReadAll(Section study, Grid grid, Faults faults)
    {
        List<TableSpec> tables = [];
        void Add(Node node, bool isFigure, int number)
        {
            TableSpec table = new TableReader(node, isFigure, grid).Read(number);
            if (tables.Exists(other => other.Id == table.Id))
            {
                throw node.Place.Fault($"the id '{table.Id}' is used twice. Change one.");
            }
            tables.Add(table);
        }

        foreach ((int index, Node node) in study.List("tables").Index())
        {
            faults.Try(() => Add(node, isFigure: false, index + 1));
        }
        foreach ((int index, Node node) in study.List("figures").Index())
        {
            faults.Try(() => Add(node, isFigure: true, index + 1));
        }
        return tables;
    }

    private static Node CheckedTarget(Node target)
    {
        if (target is not ScalarNode { IsNull: false })
        {
            throw target.Expected("a term or group");
        }
        return target;
    }

    private TableSpec Read(int number)
    {
        TableSpec table = AsWritten(number);
        Check(table);
        if (!IsAnova)
        {
            return WithOmittedDimensions(table);
        }
        AnovaSpec anova = AnovaSpec.Read(section.Child(AnovaSpec.Key.Name), grid, new TableLayout(table, grid).Whole);
        return table with { Anova = anova };
    }

    private TableSpec AsWritten(int number)
    {
        string id = section["id"]?.Text ?? Numbers.Whole(number);
        return new TableSpec
        {
            Id = isFigure ? TableSpec.FigurePrefix + id : id,
            Title = section["title"]?.Text.Trim() ?? "",
            Note = section["note"]?.Text.Trim(),
            Where = new Selection(section["where"], grid.Factors),
            Methods = section["methods"]?.Items.Select(method => method.OneOf(grid.Methods)).ToArray(),
            Targets = [.. section.List("targets").Select(CheckedTarget)],
            Measures = ReadMeasures(),
            Rows = NamesUnder("rows", dimensions),
            Columns = NamesUnder("columns", dimensions),
            Panels = isFigure ? [] : NamesUnder("panels", dimensions),
            Margins = isFigure ? [] : NamesUnder("margins", averageable),
            Axes = isFigure ? ReadAxes() : null,
        };
    }

    private string[] NamesUnder(string key, string[] choices) =>
        [.. section.List(key).Select(name => name.OneOf(choices))];

    private (string X, string Lines) ReadAxes()
    {
        string x = section.Required("x").OneOf(dimensions);
        string lines = section.Value("lines").OneOf(dimensions);
        return (x, lines);
    }

    private Shown[] ReadMeasures()
    {
        if (IsAnova && section["measures"] is null)
        {
            return [ReadShown(new ScalarNode(TermMeasures.Bias, section.Place))];
        }
        return [.. section.Required("measures").Items.Select(ReadShown)];
    }

    private Shown ReadShown(Node node)
    {
        var shown = new Section(MapNode.FromShorthand(node, "measure"), TableKeys.Shown, "a measure");
        Node? value = shown["value"];
        string? measure = null;
        if (value is null)
        {
            measure = MeasureList.Read(shown.Required("measure"));
            bool hasTarget = section.List("targets").Count > 0 || shown["target"] is not null;
            if (!hasTarget && !MeasureList.IsOfFit(measure))
            {
                throw node.Place.Fault($"the measure '{measure}' needs a term. Add 'targets', as in targets: [Y~X].");
            }
        }
        else
        {
            CheckIsNumber(value);
        }
        return new Shown(
            Label: shown["label"]?.Text ?? measure ?? value!.Text.TrimStart('$'),
            Measure: measure,
            Target: shown["target"],
            LevelValue: value,
            Times: shown.Value("times").Number(),
            Digits: shown.Value("digits").Whole(0, MostDigits),
            Guides: [.. shown.List("guides").Select(guide => guide.Number())],
            Band: shown["band"]?.Number(least: 0)
        );
    }

    /// <summary>Refuses a reference that gives anything but a number in some cell.</summary>
    private void CheckIsNumber(Node reference)
    {
        foreach (Cell cell in grid.Cells)
        {
            Node value = new References(grid.Factors, cell.At).Resolve(reference);
            if (!value.IsNull)
            {
                _ = value.Number();
            }
        }
    }

    private void Check(TableSpec table)
    {
        string[] placed = table.Dimensions;
        if (placed.FirstRepeated() is string twice)
        {
            throw section.Place.Fault($"the dimension '{twice}' is placed twice. Keep it in one place.");
        }
        bool hasStrayMargin = table.Margins.Except([.. placed, TableSpec.Method]).Any();
        bool hasCells = grid.Cells.Any(cell => table.Where.Contains(cell.At));
        if (table.Measures.Count == 0 || hasStrayMargin || !hasCells)
        {
            throw section.Place.Fault(
                "this needs a measure, a 'where' that some cell meets, and margins only on its rows, columns or panels."
            );
        }
    }

    /// <summary>Methods, targets and measures are never averaged unasked, so those left out are placed here.</summary>
    private TableSpec WithOmittedDimensions(TableSpec table)
    {
        string[] placed = table.Dimensions;
        string[] IfOmitted(string dimension, bool varies) => varies && !placed.Contains(dimension) ? [dimension] : [];

        bool dependsOnMethod = table.Measures.Any(shown =>
            shown.Measure is string id && !MeasureList.IsOfPopulation(id)
        );
        string[] method = IfOmitted(TableSpec.Method, dependsOnMethod && table.Methods?.Count != 1);
        string[] target = IfOmitted(TableSpec.Target, table.Targets.Count > 1);
        string[] measure = IfOmitted(TableSpec.Measure, table.Measures.Count > 1);
        if (isFigure)
        {
            return table with
            {
                Rows = [.. target, .. measure, .. table.Rows],
                Columns = [.. table.Columns, .. method],
            };
        }
        return table with { Rows = [.. target, .. table.Rows], Columns = [.. table.Columns, .. method, .. measure] };
    }
}
