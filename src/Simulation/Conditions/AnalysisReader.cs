using Sim.Estimators.Analyses;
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
    /// <param name="columns">The population's variables.</param>
    public static Analysis Read(Section section, IReadOnlyList<string> columns)
    {
        var faults = new Faults();
        List<Scale>? scales = faults.Try(() => ScalesOf(section["scales"]));
        (ParameterTable? model, NamedModels? named) = faults.Try(() => ModelsOf(section));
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
        };
        return analysis with { Reporting = ReportingReader.Read(section, analysis) };
    }

    public static List<Scale> ScalesOf(Node? node) =>
        node switch
        {
            null => [],
            ScalarNode => ScaleParser.Parse(node.Source),
            _ => [.. node.Entries.Select(entry => ScaleParser.ParseDefinition(entry.Key, entry.Value.Source))],
        };

    private static (ParameterTable? First, NamedModels? Named) ModelsOf(Section section)
    {
        var defaults = new ModelDefaults(section.Choice<Convention>("defaults"), section.Flag("std_lv"));
        ParameterTable TableOf(Node text) => ParameterTable.Parse(text.Source, defaults);
        if (section["models"] is not Node models)
        {
            return section["compare"] is Node pairs
                ? throw pairs.Place.Fault("'compare' needs 'models': two or more, each under its name.")
                : (section["model"] is Node only ? TableOf(only) : null, null);
        }
        if (section["model"] is not null || models.Entries.Count == 0)
        {
            throw models.Place.Fault("give either 'model', or 'models' with at least one named model.");
        }
        var named = new NamedModels(
            [.. models.Entries.Select(entry => (entry.Key, TableOf(entry.Value), entry.Place))],
            section.List("compare").Select(pair => (pair.Text, pair.Place))
        );
        return (named.Models[0].Table, named);
    }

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
