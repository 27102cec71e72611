using Sim.Estimators.Analyses;
using Sim.Estimators.Sem;
using Sim.Models.Input;
using Sim.Simulation.Yaml;

namespace Sim.Simulation.Kinds;

/// <summary>The estimators that a study, or <c>sim fit</c>, can name.</summary>
internal static class MethodKinds
{
    /// <summary>Each can be resampled, and applied to several models.</summary>
    public static IReadOnlyList<Kind<Analysis, IMethod>> All { get; } =
    [
        .. SemKinds
            .All.Concat(SingleImputationKinds.All)
            .Concat(ImputationKinds.All)
            .Concat(InteractionKinds.All)
            .Select(Combined),
    ];

    /// <summary>
    /// The ids that came after <c>StudyRunner.Register</c> did. A program may have taken them for its own methods.
    /// </summary>
    public static string[] Later { get; } =
    [
        "mlm",
        "mlmv",
        "mlr",
        "gls",
        "uls",
        "wls",
        "pairwise",
        "ols",
        "fiml-aux",
        "tsml-robust",
        "pim",
        "si-mean",
        "si-reg",
        "wlsmv",
        "ulsmv",
        "mi",
    ];

    /// <summary>The built-in method that a mapping describes.</summary>
    public static IMethod Build(MapNode written, Analysis analysis)
    {
        (Kind<Analysis, IMethod> kind, Section options) = Kind.Open(written, All, "method");
        return kind.Build(options, analysis);
    }

    /// <summary>The variables that a method names for itself; null if it takes those of the analysis.</summary>
    public static string[]? AuxiliaryOf(Node options) =>
        options[MethodKeys.Auxiliary.Name] switch
        {
            null => null,
            ListNode { Values: [] } or ScalarNode { Text: "" } => [],
            Node names => names.VariableNames(),
        };

    private static Kind<Analysis, IMethod> Combined(Kind<Analysis, IMethod> kind) =>
        kind with
        {
            Keys = [.. kind.Keys, .. ResamplingKeys.All],
            Build = (options, analysis) => WithOwnAuxiliary(kind, options, analysis),
        };

    private static IMethod WithOwnAuxiliary(Kind<Analysis, IMethod> kind, Section options, Analysis analysis)
    {
        if (AuxiliaryOf(options.Node) is not string[] names)
        {
            return OfEachModel(kind, options, analysis);
        }
        Array.ForEach(names, name => analysis.Columns.Find(name, options.PlaceOf(MethodKeys.Auxiliary.Name)));
        Analysis own = analysis.WithAuxiliary(names);
        return new OwnAuxiliary(OfEachModel(kind, options, own), own);
    }

    private static IMethod OfEachModel(Kind<Analysis, IMethod> kind, Section options, Analysis analysis)
    {
        ResamplingKeys.Check(kind, options, analysis);
        IMethod OfOne(Analysis own) => ResamplingKeys.Build(kind, options, own);
        return analysis.Named is NamedModels named ? new SeveralModels(OfOne, analysis, named) : OfOne(analysis);
    }
}
