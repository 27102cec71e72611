using MathNet.Numerics.Distributions;
using Sim.Numerics;

namespace Sim.Tests.Numerics;

/// <summary>Fast functions against their plain forms.</summary>
public class FunctionTests
{
    [Theory]
    [InlineData(3)]
    [InlineData(19.9)]
    [InlineData(20)]
    [InlineData(55.5)]
    [InlineData(1e4)]
    public void TheCriticalValueOfTIsItsQuantile(double df) =>
        Expect.Near(StudentT.InvCDF(0, 1, df, 0.975), Gaussian.CriticalT(df, 0.95), 1e-6);

    [Fact]
    public void TheVectorExponentialHasFifteenDigits() =>
        Expect.ForAll(Gen.Double[-700, 0], 2000, x =>
            Expect.Near(1, Vectors.ExpOfNegative(Vectors.Splat(x))[3] / Math.Exp(x), 1e-15)
        );

    [Fact]
    public void SelectionEqualsSorting() =>
        Expect.ForAll(Gen.Select(Gen.Int[0, 9].Select(i => (double)i).Array[1, 60], Gen.Int[0, 59]), 300, given =>
        {
            (double[] values, int position) = given;
            int rank = position % values.Length;
            double expected = values.Order().ElementAt(rank);
            Assert.Equal(expected, OrderStatistic.Select(values, rank));
        });
}
