using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Sim.Numerics;

namespace Sim.Estimators.Imputation.Chained;

/// <summary>
/// <c>mi-norm</c>: Bayesian linear regression (Rubin, 1987, p. 167). Draw s^2 = RSS / chi2(n - rank), then
/// beta ~ N(OLS, s^2 (X'X)^-1), then each value from N(x'beta, s^2).
/// </summary>
internal sealed class NormalRegression(Chains chains) : IConditionalModel
{
    /// <summary>Fills <paramref name="coefficients"/> with a posterior draw, and returns the draw of s.</summary>
    public static Lanes DrawParameters(
        Chains chains,
        IncompleteItem item,
        RandomStream random,
        Span<Lanes> coefficients
    )
    {
        LaneRegression regression = chains.Regression;
        regression.Factor(chains.Observed.Of(item), item.Column, chains.Products);
        Span<double> chiSquares = stackalloc double[Matrix.LaneCount];
        Lanes rank = regression.Rank;
        for (int lane = 0; lane < chiSquares.Length; lane++)
        {
            double df = Math.Max(1, item.Observed.Length - rank[lane]);
            chiSquares[lane] = random.ChiSquare(df);
        }
        Lanes residualSd = Vector512.Sqrt(regression.ResidualSquares / Vector512.Create<double>(chiSquares));
        ReadOnlySpan<Lanes> projection = regression.Projection;
        random.FillNormal(MemoryMarshal.Cast<Lanes, double>(coefficients[..projection.Length]));
        for (int k = 0; k < projection.Length; k++)
        {
            coefficients[k] = Vectors.MultiplyAdd(residualSd, coefficients[k], projection[k]);
        }
        regression.BackSolve(coefficients);
        return residualSd;
    }

    public void Reset() { }

    public void Draw(IncompleteItem item, RandomStream random, Span<Lanes> draws)
    {
        using Workspace.Mark scope = chains.Workspace.Scope();
        Span<Lanes> coefficients = chains.Workspace.Span<Lanes>(chains.Size);
        Span<Lanes> noise = chains.Workspace.Uncleared<Lanes>(draws.Length);
        Lanes residualSd = DrawParameters(chains, item, random, coefficients);
        chains.Data.Predict(item.Missing, coefficients, draws);
        random.FillNormal(MemoryMarshal.Cast<Lanes, double>(noise));
        Vectors.AddScaled(draws, residualSd, noise);
    }
}
