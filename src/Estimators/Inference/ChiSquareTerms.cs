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

    public static ChiSquareTerms Scaled { get; } = new(Term.Named("chisq.scaled"), Term.Df, Term.ScaledPValue);

    public IReadOnlyList<Term> All => [Statistic, Df, PValue];

    public static double Rounded(double statistic, int df) => statistic < (df == 0 ? PerfectFit : 0) ? 0 : statistic;

    public ChiSquareTerms In(string model) => new(Statistic.In(model), Df.In(model), PValue.In(model));

    public void Set(Fit fit, double statistic, int df, bool hasPValue = true)
    {
        double chiSquare = Rounded(statistic, df);
        fit[Statistic] = new Estimate(chiSquare);
        fit[Df] = new Estimate(df);
        if (hasPValue && df > 0 && double.IsFinite(chiSquare))
        {
            fit[PValue] = new Estimate(
                MathNet.Numerics.SpecialFunctions.GammaUpperRegularized(df / 2.0, chiSquare / 2)
            );
        }
    }
}
