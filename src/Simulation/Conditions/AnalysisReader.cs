using Sim.Estimators.Analyses;
using Sim.Models.Input;
using Sim.Models.Scales;
using Sim.Models.Sem;
using Sim.Models.Syntax;
using Sim.Simulation.Grids;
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
        ParameterTable? model = faults.Try(() => ModelOf(section["model"]));
        string[]? auxiliary = faults.Try(() => AuxiliaryOf(section["auxiliary"], columns));
        FitRules? fitRules = faults.Try(() => FitRulesOf(section.Child("fitting")));
        ScaleRules? scaleRules = faults.Try(() => ScaleRulesOf(section.Child("scaling")));
        faults.ThrowIfAny();

        // A user's own method needs neither scales nor a model, and sees every variable.
        bool seesAll = model is null && scales!.Count == 0;
        return new Analysis(columns, scales!, model, seesAll ? columns : auxiliary!, fitRules!)
        {
            ScaleRules = scaleRules!,
            Place = section.Place,
            IsWanted = WantedOf(section),
        };
    }

    /// <summary>The terms that are stored, and those that are watched for outliers.</summary>
    private static Func<Term, bool> WantedOf(Section section)
    {
        if (section["terms"] is not Node stored)
        {
            return _ => true;
        }
        string[] patterns =
        [
            .. stored.Items.Concat(section.Child("outliers").List("terms")).Select(pattern => pattern.Text),
        ];
        return term => patterns.Any(pattern => TermGroups.Matches(pattern, term));
    }

    public static List<Scale> ScalesOf(Node? node) =>
        node switch
        {
            null => [],
            ScalarNode => ScaleParser.Parse(node.Source),
            _ => [.. node.Entries.Select(entry => ScaleParser.ParseDefinition(entry.Key, entry.Value.Source))],
        };

    private static ParameterTable? ModelOf(Node? node) => node is null ? null : ParameterTable.Parse(node.Source);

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
