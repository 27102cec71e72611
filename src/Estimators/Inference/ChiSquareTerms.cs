using Sim.Estimators.Fits;
using Sim.Models.Syntax;

namespace Sim.Estimators.Inference;

/// <summary>The three terms of a chi-square test.</summary>
internal sealed record ChiSquareTerms(Term Statistic, Term Df, Term PValue)
{
    /// <summary>Rounding leaves the statistic of a perfect fit a hair off 0.</summary>
    private const double PerfectFit = 1e-6;

    /// <summary><c>chisq</c>, <c>df</c> and <c>pvalue</c>.</summary>
    public static ChiSquareTerms Plain { get; } = new(Term.ChiSquare, Term.Df, Term.PValue);

    public IReadOnlyList<Term> All => [Statistic, Df, PValue];

    public void Set(Fit fit, double statistic, int df)
    {
        double least = df == 0 ? PerfectFit : 0;
        double chiSquare = statistic < least ? 0 : statistic;
        fit[Statistic] = new Estimate(chiSquare);
        fit[Df] = new Estimate(df);
        if (df > 0 && double.IsFinite(chiSquare))
        {
            fit[PValue] = new Estimate(
                MathNet.Numerics.SpecialFunctions.GammaUpperRegularized(df / 2.0, chiSquare / 2)
            );
        }
    }
}
