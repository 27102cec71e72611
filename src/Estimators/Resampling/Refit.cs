using Sim.Estimators.Analyses;
using Sim.Estimators.Fits;
using Sim.Estimators.Inference;
using Sim.Estimators.Scaling;
using Sim.Models.Syntax;

namespace Sim.Estimators.Resampling;

/// <summary>A method as it is applied again to other cases, for its estimates alone.</summary>
internal sealed class Refit
{
    public Refit(Func<Analysis, IMethod> build, Analysis analysis)
    {
        Reporting asked = analysis.Reporting with { Shown = Extras.None };
        var ofRefit = new Reporting
        {
            IsRead = _ => false,
            IsNamed = term => ExtraTerms.FamilyOf(term) == Extras.Standardized && asked.Asks(term),
            WantsErrors = false,
        };
        Method = build(analysis with { Reporting = ofRefit });
        Terms = [.. Method.Terms.Where(term => IsEstimate(term) && asked.Wants(term))];
    }

    public IMethod Method { get; }

    /// <summary>Those that get their errors from it.</summary>
    public Term[] Terms { get; }

    /// <summary>Tests and counts are not resampled.</summary>
    private static bool IsEstimate(Term term) =>
        !term.IsStatistic
        && !ScaledTest.All.Contains(term)
        && term is not { Kind: TermKind.Indexed, Left: ScaleAnalysis.Cluster }
        && term != ScaleAnalysis.ClassError;
}
