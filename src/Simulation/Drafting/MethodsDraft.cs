using Sim.Estimators.Analyses;
using Sim.Models.Input;
using Sim.Simulation.Kinds;
using Sim.Simulation.Yaml;

namespace Sim.Simulation.Drafting;

/// <summary>The methods that are worth comparing for an analysis, as entries of a study's <c>methods</c>.</summary>
internal static class MethodsDraft
{
    public static IEnumerable<string> Of(Analysis analysis, bool hasGaps, bool hasCompleteCases)
    {
        string[] auxiliary =
        [
            .. analysis.Items.Where((_, item) => !analysis.ScoredItems.Contains(item)).Order(StringComparer.Ordinal),
        ];
        string own = auxiliary.Length == 0 ? "" : $", auxiliary: {YamlWords.List(auxiliary)}";
        string WithAuxiliary(string kind) => auxiliary.Length == 0 ? kind : $"{{ kind: {kind}{own} }}";
        bool hasScales = analysis.Scales.Any(scale => scale.Parts is null && scale.Items.Count > 1);
        string[] candidates = (analysis.HasOrdered, hasGaps) switch
        {
            (true, false) => ["wlsmv", "ulsmv"],
            (false, false) => ["ml", "mlm"],
            (true, true) =>
            [
                "{ kind: original, estimator: wlsmv }",
                "{ kind: listwise, estimator: wlsmv }",
                "wlsmv",
                $"{{ kind: mi, estimator: wlsmv, imputations: 10{own} }}",
            ],
            _ when hasScales =>
            [
                "original",
                "listwise",
                "acml",
                "sl-fiml",
                WithAuxiliary("tsml"),
                WithAuxiliary("tsml-robust"),
                WithAuxiliary("mi-pmm"),
            ],
            _ =>
            [
                "original",
                "listwise",
                "pairwise",
                "fiml",
                "mlr",
                .. auxiliary.Length > 0 ? [WithAuxiliary("fiml-aux")] : (string[])[],
                WithAuxiliary("mi-pmm"),
            ],
        };
        return candidates.Where(method =>
            (hasCompleteCases || !method.Contains("listwise")) && Suits(method, analysis)
        );
    }

    private static bool Suits(string method, Analysis analysis)
    {
        MapNode written = MapNode
            .FromShorthand(YamlReader.Parse(new SourceText(method, default)), "kind")
            .Without("auxiliary");
        return new Faults().Try(() => MethodKinds.Build(written, analysis)) is not null;
    }
}
