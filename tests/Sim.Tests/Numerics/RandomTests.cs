using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using Sim.Numerics;

namespace Sim.Tests.Numerics;

public class RandomTests
{
    /// <summary>Kolmogorov-Smirnov at the 0.1% level.</summary>
    private static void Follows(Func<double, double> cdf, double[] sample)
    {
        double largestGap = sample.Order().Select((x, i) => Math.Abs(cdf(x) - (i + 0.5) / sample.Length)).Max();
        Assert.InRange(largestGap * Math.Sqrt(sample.Length), 0, 1.95);
    }

    [Fact]
    public void TheGeneratorIsXoshiro256PlusPlus()
    {
        // The first outputs of the authors' reference implementation from the state 1, 2, 3, 4.
        var random = new RandomStream(1, 2, 3, 4);
        Assert.Equal(
            [41943041UL, 58720359, 3588806011781223, 3591011842654386],
            Enumerable.Range(0, 4).Select(_ => random.NextBits())
        );
    }

    [Fact]
    public void TheZigguratsLayersFillTheCurve() => Expect.Near(1, Ziggurat.TopHeight, 1e-10);

    [Fact]
    public void NormalsAreNormalIntoTheTails()
    {
        var sample = new double[3_000_000];
        RandomStream.FromSeed(1).FillNormal(sample);
        Follows(Gaussian.Cdf, sample[..300_000]);
        Expect.Near(1, sample.Variance(), 4 * Math.Sqrt(2.0 / sample.Length));
        foreach (double cut in (double[])[3, 4.1])
        {
            double expected = sample.Length * Gaussian.Cdf(-cut);
            Expect.Near(expected, sample.Count(x => x > cut), 4 * Math.Sqrt(expected));
            Expect.Near(expected, sample.Count(x => x < -cut), 4 * Math.Sqrt(expected));
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(57)]
    public void ChiSquaresFollowTheirDistribution(double df)
    {
        RandomStream random = RandomStream.FromSeed(2);
        Follows(x => ChiSquared.CDF(df, x), [.. Enumerable.Range(0, 50_000).Select(_ => random.ChiSquare(df))]);
    }

    [Fact]
    public void NeighbouringReplicationsAndAddressesAreUnrelated()
    {
        double[] First(string address, int from) =>
            [.. Enumerable.Range(from, 40_000).Select(r => StreamAddress.Of(address).Open(r).Uniform())];
        double[] own = First("a", 1);
        Follows(u => u, own);
        Assert.Equal(own, First("a", 1));
        Expect.Near(0, Correlation.Pearson(own, First("a", 2)), 0.02);
        Expect.Near(0, Correlation.Pearson(own, First("b", 1)), 0.02);
    }
}
