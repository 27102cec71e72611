using MathNet.Numerics;
using Sim.Estimators.Analyses;
using Sim.Simulation.Conditions;

namespace Sim.Tests.Generators.Missingness;

/// <summary>The mechanisms that are written with formulas, against what their definitions give in a large sample.</summary>
public class FormulaMechanismTests
{
    private const string Population = """
        population: { kind: normal, n: 60000, variables: [x, y1, y2, y3], means: 10, variances: 4, correlations: { within: "x, y1..y3", r: 0.5 } }
        model: y3 ~ x + y1 + y2
        methods: [fiml]

        """;

    /// <summary>Each case's standard scores, and which of its values are missing.</summary>
    private static (double[] Z, bool[] Lost)[] CasesOf(string mechanism)
    {
        Condition condition = Given.Condition($"{Population}missingness: {mechanism}");
        Sample sample = condition.Draw();
        return
        [
            .. Enumerable
                .Range(0, sample.Data.Rows)
                .Select(i =>
                    (
                        Array.ConvertAll(sample.OriginalItems.Row(i).ToArray(), value => (value - 10) / 2),
                        Array.ConvertAll(sample.Items.Row(i).ToArray(), double.IsNaN)
                    )
                ),
        ];
    }

    private static double Share(IEnumerable<bool> tests) => tests.Average(test => test ? 1.0 : 0);

    /// <summary>The log of the odds ratio between two narrow bands of a score, one unit apart.</summary>
    private static double SlopeOf(IEnumerable<(double Score, bool IsLost)> cases)
    {
        double LogOdds(double at) =>
            SpecialFunctions.Logit(
                Share(cases.Where(each => Math.Abs(each.Score - at) < 0.2).Select(each => each.IsLost))
            );
        return LogOdds(1.2) - LogOdds(0.2);
    }

    [Fact]
    public void ARuleDeletesExactlyWhereItHolds() =>
        Assert.All(CasesOf("{ kind: formula, items: [y1, y2], rule: x > 11 & z(self) < 1 }"), each =>
            Assert.Equal([false, each.Z[0] > 0.5 && each.Z[1] < 1, each.Z[0] > 0.5 && each.Z[2] < 1, false], each.Lost)
        );

    [Theory]
    [InlineData("log_odds: 0.5*x, rate: 0.3", 0.3, 1)]
    [InlineData("log_odds: z(x)", 0.5, 1)]
    [InlineData("chance: plogis(2*z(x))", 0.5, 2)]
    [InlineData("rule: z(x) > 0, rate: 0.2", 0.2, 0)]
    [InlineData("chance: 0.1, rate: 0.4", 0.4, 0)]
    public void AFormulaHasItsRateAndItsSlope(string keys, double rate, double slope)
    {
        var cases = CasesOf($"{{ kind: formula, items: y1, {keys} }}");

        Expect.Near(rate, Share(cases.Select(each => each.Lost[1])), 0.007);
        Expect.Near(slope, SlopeOf(cases.Select(each => (each.Z[0], each.Lost[1]))), 0.15);
    }

    /// <summary>The last figure is the mean score of the cases that mice's ampute makes incomplete at this rate.</summary>
    [Theory]
    [InlineData("upper", false, 0.498)]
    [InlineData("lower", false, -0.498)]
    [InlineData("both", true, 1.008)]
    [InlineData("middle", true, 0.609)]
    public void PatternsHaveTheirFrequenciesAndTheScoresOfAmpute(string tail, bool isAbsolute, double meanScore)
    {
        var cases = CasesOf(
            $"{{ kind: patterns, rate: 0.4, patterns: [{{ omit: [y1, y2], frequency: 3, score: x + y3, tail: {tail} }}, {{ omit: y3 }}] }}"
        );
        IEnumerable<double> scores = cases
            .Where(each => each.Lost[1])
            .Select(each => (each.Z[0] + each.Z[3]) / Math.Sqrt(3));

        Assert.All(cases, each => Assert.True(each.Lost[1] == each.Lost[2] && !(each.Lost[1] && each.Lost[3])));
        Expect.Near(0.3, Share(cases.Select(each => each.Lost[1])), 0.007);
        Expect.Near(0.1, Share(cases.Select(each => each.Lost[3])), 0.005);
        Expect.Near(meanScore, scores.Average(score => isAbsolute ? Math.Abs(score) : score), 0.025);
    }

    [Theory]
    [InlineData("rate: [0.2, 0.5]", 0.2, 0.5)]
    [InlineData("rate: 0.36", 0.2, 0.36)]
    public void DropoutIsMonotoneAtItsRatesAndFollowsTheWaveBefore(string keys, double second, double third)
    {
        var cases = CasesOf($"{{ kind: dropout, waves: y1..y3, log_odds: 1.5*z(previous), {keys} }}");

        Assert.All(cases, each => Assert.True(!each.Lost[1] && (each.Lost[3] || !each.Lost[2])));
        Expect.Near(second, Share(cases.Select(each => each.Lost[2])), 0.007);
        Expect.Near(third, Share(cases.Select(each => each.Lost[3])), 0.007);
        Expect.Near(1.5, SlopeOf(cases.Where(each => !each.Lost[2]).Select(each => (each.Z[2], each.Lost[3]))), 0.15);
    }

    [Theory]
    [InlineData("{ kind: formula, items: y1, rule: z(x) > 1, rate: 0.3 }", "line 4: only 0.1")]
    [InlineData("{ kind: formula, items: y1, chance: log(z(x)) }", "has no value for some cases")]
    [InlineData("{ kind: formula, items: y1, rule: x }", "must be true or false")]
    [InlineData("{ kind: formula, items: y1, rule: x > 0, chance: 1 }", "exactly one of")]
    [InlineData("{ kind: formula, items: y1, rule: previous > 0 }", "no variable 'previous'")]
    [InlineData("{ kind: patterns, patterns: [{ omit: y1 }] }", "need a 'rate'")]
    [InlineData("{ kind: patterns, rate: 0.2, patterns: [{ omit: y1, score: 3 }] }", "the same for every case")]
    [InlineData("{ kind: dropout, waves: y1..y3, rate: [0.3, 0.2] }", "never fall")]
    [InlineData("{ kind: dropout, waves: [y1, y1], rate: 0.1 }", "no item in two")]
    public void AFaultIsRefusedBeforeAnyWork(string mechanism, string phrase) =>
        Expect.Fault(() => Given.Study($"{Population}missingness: {mechanism}"), phrase);

    [Theory]
    [InlineData("{ kind: formula, items: [y1, y2], rule: y1 > 11 }", true)]
    [InlineData("{ kind: formula, items: [y1, y2], rule: y1 > 11, mnar: true }", false)]
    [InlineData("{ kind: formula, items: [y1, y2], rule: self > 11 }", false)]
    [InlineData("{ kind: patterns, rate: 0.2, patterns: [{ omit: y1, score: y2 }, { omit: y2, score: y1 }] }", false)]
    [InlineData("{ kind: patterns, rate: 0.2, patterns: [{ omit: y1, score: y1 }] }", true)]
    [InlineData("{ kind: dropout, waves: y1..y3, log_odds: previous - 11 }", false)]
    [InlineData(
        "[{ kind: mcar, items: y1, rate: 0.1 }, { kind: dropout, waves: y1..y3, log_odds: previous - 11 }]",
        true
    )]
    public void MissingnessThatOnlyLooksMarDrawsAWarning(string mechanism, bool warns) =>
        Assert.Equal(
            warns ? [true] : [],
            Given.Study($"{Population}missingness: {mechanism}").Warnings.Select(warning => warning.Contains("not MAR"))
        );

    [Theory]
    [InlineData("chance: 20")]
    [InlineData("rule: x < -2")]
    public void AFormulaThatDeletesAllOrNothingDrawsAWarning(string keys) =>
        Assert.Contains(
            "nearly nothing or nearly everything",
            Given.Study($"{Population}missingness: {{ kind: formula, items: y1, {keys} }}").Warnings.Single()
        );

    [Fact]
    public void TheCheckFindsThePairWithTheLowestCoverage()
    {
        MissingShares shares = MissingShares.Of(
            Given.Condition(Population + "missingness: { kind: forms, omit: [[y1], [y1], [y3], []] }")
        );

        Assert.Equal(
            (0.25, 0.25, ("y1", "y3"), 0.5),
            (shares.Complete, shares.LowestCoverage, shares.LowestPair, shares.Rates["y1"])
        );
    }
}
