using Sim.Models;
using Sim.Simulation.Conditions;

namespace Sim.Tests.Generators.Missingness;

public class MechanismTests
{
    private const int Cases = 40_000;

    /// <summary>x1 and x2 may go missing; z has mean 3 and SD 2, and w is independent of all.</summary>
    private static DataSet Deleted(string mechanism)
    {
        string study = $$"""
            population:
              kind: normal
              n: {{Cases}}
              variables: [x1, x2, z, w]
              means: { z: 3 }
              variances: { z: 4 }
              correlations: [{ within: [x1, z], r: 0.5 }]
            missingness: [{ {{mechanism}} }]
            model: x1 ~ z
            methods: [fiml]
            """;
        return Given.Condition(study).Draw().Data;
    }

    private static double RateWhere(DataSet data, Func<double, bool> standardZ, int item = 0)
    {
        IEnumerable<int> rows = Enumerable.Range(0, Cases).Where(i => standardZ((data[i, 2] - 3) / 2));
        return rows.Average(i => double.IsNaN(data[i, item]) ? 1.0 : 0);
    }

    private static double BothMissing(DataSet data) =>
        Enumerable.Range(0, Cases).Average(i => double.IsNaN(data[i, 0]) && double.IsNaN(data[i, 1]) ? 1.0 : 0);

    [Theory]
    [InlineData(false, 0.04)]
    [InlineData(true, 0.2)]
    public void McarDeletesAtItsRateItemByItemOrTogether(bool together, double both)
    {
        DataSet data = Deleted($"kind: mcar, items: x1..x2, rate: 0.2, together: {together}");
        Expect.Near(0.2, RateWhere(data, z => z > 0), 0.012);
        Expect.Near(both, BothMissing(data), 0.008);
        Assert.DoesNotContain(double.NaN, data.Column("w"));
    }

    [Theory]
    [InlineData("upper", 0.6745)]
    [InlineData("lower", 0.6745)]
    [InlineData("both", 1.1503)]
    public void ACutoffDeletesOnlyBeyondThePopulationQuantile(string tail, double cutoff)
    {
        DataSet data = Deleted($"kind: cutoff, items: x1..x2, given: z, rate: 0.2, strength: 0.8, tail: {tail}");
        double Side(double z) =>
            tail switch
            {
                "both" => Math.Abs(z),
                "upper" => z,
                _ => -z,
            };
        Assert.Equal(0, RateWhere(data, z => Side(z) < cutoff - 0.001));
        Expect.Near(0.8, RateWhere(data, z => Side(z) > cutoff), 0.016);
        Expect.Near(0.2, RateWhere(data, _ => true, item: 1), 0.008);
    }

    [Theory]
    [InlineData("rate: 0.3", 0.3)]
    [InlineData("rate: 0.3, given: z, tail: both, cutoff: 0.67", 0)]
    public void ABlockGoesMissingInAnExactNumberOfRows(string options, double nearTheMean)
    {
        DataSet data = Deleted($"kind: block, items: x1..x2, {options}");
        Assert.Equal(0.3, RateWhere(data, _ => true));
        Assert.Equal(0.3, BothMissing(data));
        Expect.Near(nearTheMean, RateWhere(data, z => Math.Abs(z) < 0.67), nearTheMean / 25);
    }

    [Fact]
    public void ABlockTakesEveryRowAtRiskIfTheyAreTooFew()
    {
        DataSet data = Deleted("kind: block, items: x1, rate: 0.3, given: z, cutoff: 1");
        Assert.Equal(1, RateWhere(data, z => z > 1));
        Assert.Equal(0, RateWhere(data, z => z < 1));
    }

    [Fact]
    public void WeightedDeletionTakesAnExactCountInProportionToTheWeights()
    {
        DataSet data = Deleted(
            "kind: weighted, items: x1..x2, rate: 0.2, "
                + "weights: [{ given: z, at_least: 3, weight: 2 }, { items: x2, weight: 3 }]"
        );
        Expect.Near(0.4, RateWhere(data, _ => true) + RateWhere(data, _ => true, item: 1), 1e-12);

        // A value of weight w survives with chance exp(-t w), for one t.
        double Hazard(Func<double, bool> rows, int item) => -Math.Log(1 - RateWhere(data, rows, item));
        double unit = Hazard(z => z >= 0, 1) / 6;
        void HasWeight(double weight, double hazard) => Expect.Near(weight, hazard / unit, 0.08 * weight);
        HasWeight(1, Hazard(z => z < 0, 0));
        HasWeight(2, Hazard(z => z >= 0, 0));
        HasWeight(3, Hazard(z => z < 0, 1));

        DataSet censored = Deleted("kind: weighted, items: x1, rate: 0.3, weights: [{ at_least: 1, weight: 1e9 }]");
        Assert.DoesNotContain(censored.Column("x1"), x => x > 1);
    }

    [Fact]
    public void QuantileGroupsHaveExactSizesAndTheirOwnChances()
    {
        DataSet alternating = Deleted("kind: quantile, items: x1, given: [z, w], chances: [1, 0, 1, 0]");
        Assert.Equal(0.5, RateWhere(alternating, _ => true));

        DataSet data = Deleted("kind: quantile, items: x1..x2, given: z, chances: [0.4, 0.1, 0.2, 0.3]");
        double RateBetween(double low, double high) => RateWhere(data, z => z > low && z < high);
        Expect.Near(0.4, RateBetween(-9, -0.7), 0.02);
        Expect.Near(0.1, RateBetween(-0.65, -0.02), 0.02);
        Expect.Near(0.2, RateBetween(0.02, 0.65), 0.02);
        Expect.Near(0.3, RateBetween(0.7, 9), 0.02);
        Expect.Near(0.075, BothMissing(data), 0.006);
    }

    [Fact]
    public void LogisticDeletionHasItsRateAndItsSlope()
    {
        DataSet data = Deleted("kind: logistic, items: x1..x2, given: z, slopes: 1.5, rate: 0.15");
        double LogOddsNear(double at) =>
            MathNet.Numerics.SpecialFunctions.Logit(RateWhere(data, z => Math.Abs(z - at) < 0.15));
        Expect.Near(0.15, RateWhere(data, _ => true), 0.006);
        Expect.Near(1.5, LogOddsNear(1) - LogOddsNear(0), 0.2);
        DataSet own = Deleted("kind: logistic, items: x1..x2, given: z, slopes: -2, own_slope: 3, rate: 0.3");
        Assert.All([0, 1], item => Expect.Near(0.3, RateWhere(own, _ => true, item), 0.008));
        Assert.InRange(own.Column("x2").Where(double.IsFinite).Average(), -0.5, -0.3);
    }

    [Fact]
    public void ALogisticRateIsAlsoMetWhereTheScoresAreNotNormal()
    {
        const string study = """
            population: { kind: mplt, n: 500, traits: { T: i1..i3 }, locations: 2, steps: [0, 1] }
            missingness: [{ kind: logistic, items: i1, own_slope: 2, rate: 0.2 }]
            scales: { S: sum(i1..i3) }
            methods: [listwise]
            """;
        Expect.Near(0.2, MissingShares.Of(Given.Condition(study)).Rates["i1"], 0.007);
    }

    [Fact]
    public void FormsAreDealtEvenlyAndAtRandom()
    {
        DataSet data = Deleted("kind: forms, omit: [x1, x2, [x1, x2], []]");
        Assert.Equal(0.5, RateWhere(data, _ => true));
        Assert.Equal(0.25, BothMissing(data));
        IEnumerable<double> everyFourth = data.Column("x1").Where((_, row) => row % 4 == 0);
        Expect.Near(0.5, everyFourth.Average(x => double.IsNaN(x) ? 1 : 0), 0.02);
    }
}
