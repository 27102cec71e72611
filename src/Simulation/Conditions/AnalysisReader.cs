using Sim.Estimators.Analyses;
using Sim.Generators.Populations;
using Sim.Models.Data;
using Sim.Models.Input;
using Sim.Models.Scales;
using Sim.Models.Sem;
using Sim.Simulation.Studies;
using Sim.Simulation.Yaml;

namespace Sim.Simulation.Conditions;

/// <summary>Reads the keys of a cell that say what is estimated.</summary>
internal static class AnalysisReader
{
    /// <param name="section">The keys of <see cref="StudyKeys.Analysis"/>.</param>
    /// <param name="population">What the data come from.</param>
    public static Analysis Read(Section section, IPopulation population)
    {
        IReadOnlyList<string> columns = population.Variables;
        var models = new ModelsReader(section, population);
        var faults = new Faults();
        List<Scale>? scales = faults.Try(() => ScalesOf(section["scales"]));
        (ParameterTable? model, NamedModels? named) = faults.Try(models.Read);
        bool isGrouped = faults.Try(models.Groups) is not null;
        string[]? auxiliary = faults.Try(() => AuxiliaryOf(section["auxiliary"], columns));
        FitRules? fitRules = faults.Try(() => FitRulesOf(section.Child("fitting")));
        ScaleRules? scaleRules = faults.Try(() => ScaleRulesOf(section.Child("scaling")));
        faults.ThrowIfAny();

        // A user's own method needs neither scales nor a model, and sees every variable.
        bool seesAll = model is null && scales!.Count == 0;
        var analysis = new Analysis(columns, scales!, model, seesAll ? columns : auxiliary!, fitRules!)
        {
            ScaleRules = scaleRules!,
            Place = section.Place,
            Named = named,
            IsGrouped = isGrouped,
            Types = new VariableTypes { Ordered = models.Ordered() },
        };

        // A method may have auxiliary variables of its own.
        analysis.CheckOrdered(section.PlaceOf("ordered"), further: columns);
        if (isGrouped && !seesAll && analysis.Items.Contains(columns[^1]))
        {
            throw section
                .PlaceOf("group")
                .Fault(
                    $"'{columns[^1]}' is constant within its groups. Leave it out of the analysis, or remove 'group'."
                );
        }
        return analysis with { Reporting = ReportingReader.Read(section, analysis) };
    }

    public static List<Scale> ScalesOf(Node? node) =>
        node switch
        {
            null => [],
            ScalarNode => ScaleParser.Parse(node.Source),
            _ => [.. node.Entries.Select(entry => ScaleParser.ParseDefinition(entry.Key, entry.Value.Source))],
        };

    private static string[] AuxiliaryOf(Node? node, IReadOnlyList<string> columns) =>
        node is null ? [] : [.. node.PositionsIn(columns).Select(column => columns[column])];

    private static FitRules FitRulesOf(Section fitting)
    {
        bool alignsBySum = fitting.Choice("align_signs") == "sum";
        double stopAbove = fitting["stop_above"]?.Number(least: 0) ?? double.PositiveInfinity;
        return new FitRules(alignsBySum, stopAbove);
    }

    private static ScaleRules ScaleRulesOf(Section scaling)
    {
        IReadOnlyList<string> chosen = scaling.Choices("statistics");
        return new ScaleRules(
            chosen.Contains("alpha"),
            chosen.Contains("H"),
            chosen.Contains("clusters"),
            ComparesWithOriginal: true,
            scaling.Value("lower_bound").Number(0, 1),
            scaling.Value("level").Number(least: 1e-12, most: 1)
        );
    }
}
