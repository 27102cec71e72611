using MathNet.Numerics.LinearAlgebra;
using Sim.Estimators.Fits;
using Sim.Estimators.Normal;
using Sim.Models.Data;
using Sim.Numerics;

namespace Sim.Tests.Estimators.Normal;

public class SaturatedModelTests
{
    [Fact]
    public void EmAtItsCapIsNonconverged() =>
        Assert.Equal(Problems.Nonconverged, Em(Given.Data(100, 4, 0.2, 1), new EmRule(Iterations: 3)).Outcome.Problems);

    [Fact]
    public void EmWithFewerCompleteCasesThanVariablesEndsSingular()
    {
        Saturated fit = Em(Given.Data(20, 12, 0.2, 1), new EmRule(1e-6, 500, RawUnits: true));
        Assert.True(fit.Outcome.Has(Problems.Singular));
    }

    [Fact]
    public void EmDoesNotDependOnUnitsUnlessAskedTo()
    {
        Matrix data = Given.Data(100, 4, 0.2, 1);
        Matrix tiny = (data.Dense() * 1e-4).Ours();
        Saturated scaled = Em(tiny, new EmRule());
        Assert.True(scaled.Outcome.IsOk);
        Expect.Near(
            Em(data, new EmRule()).Moments.Covariance.Dense(),
            (scaled.Moments.Covariance.Dense() * 1e8).Ours()
        );
        Assert.True(Em(tiny, new EmRule(RawUnits: true)).Outcome.Has(Problems.Singular));
    }

    [Fact]
    public void TheLikelihoodOfCompressedPatternsEqualsTheSumOverCases()
    {
        var shapes = Gen.Select(Gen.Int[1, 70], Gen.Int[20, 200], Gen.Double[0, 0.3], Gen.Long);
        Expect.ForAll(shapes, 25, given =>
        {
            (int size, int cases, double missing, long seed) = given;
            var workspace = new Workspace();
            Matrix data = Given.Data(cases, size, size > 12 ? missing / 10 : missing, seed);
            Moments at = Moments.Of(Given.Data(300, size, 0, seed + 7), workspace);
            double expected = Enumerable.Range(0, cases).Sum(i => LossOfCase(data.Row(i).ToArray(), at));
            var step = new Expectation(new PatternRows(data, new MissingPatterns(data), workspace), workspace);
            Expect.Near(expected, step.Evaluate(at), 1e-9 * expected);
        });
    }

    private static Saturated Em(Matrix data, EmRule rule) => SaturatedFit.Of(data, rule, new Workspace()).Estimates;

    private static double LossOfCase(double[] row, Moments at)
    {
        int[] seen = [.. Enumerable.Range(0, row.Length).Where(j => !double.IsNaN(row[j]))];
        if (seen.Length == 0)
        {
            return 0;
        }
        var factor = at.Select(seen).Covariance.Dense().Cholesky();
        var residual = CreateVector.Dense([.. seen.Select(j => row[j] - at.Mean[0, j])]);
        return (seen.Length * Math.Log(2 * Math.PI) + factor.DeterminantLn + residual * factor.Solve(residual)) / 2;
    }
}
