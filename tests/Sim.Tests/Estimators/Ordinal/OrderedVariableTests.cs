using MathNet.Numerics.Statistics;
using Sim.Estimators.Analyses;
using Sim.Estimators.Fits;
using Sim.Estimators.Losses;
using Sim.Estimators.Ordinal;
using Sim.Estimators.Sem;
using Sim.Estimators.Solutions;
using Sim.Models;
using Sim.Models.Data;
using Sim.Models.Sem;
using Sim.Models.Syntax;
using Sim.Numerics;
using Sim.Simulation.Conditions;

namespace Sim.Tests.Estimators.Ordinal;

/// <summary>What lavaan cannot vouch for: derivatives, populations, sparse tables and refusals.</summary>
public sealed class OrderedVariableTests : IDisposable
{
    private const string Population = """
        population:
          kind: model
          n: 400
          model: "F =~ 0.8*a + 0.6*b + 1.4*c + 0.7*d; a ~~ 0.36*a; b ~~ 0.64*b; c ~~ 2*c; d ~~ 0.51*d; F ~~ 1*F; c ~ 3*1"
          thresholds: { a: [-1, 0.2, 0.9], "b, d": [0.4] }

        """;

    private const string Study = Population + "model: F =~ a + b + c + d\n";

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    private static Fit FitOfTable(int[,] counts, string model = "x ~~ y")
    {
        IEnumerable<double[]> cases =
            from a in Enumerable.Range(0, counts.GetLength(0))
            from b in Enumerable.Range(0, counts.GetLength(1))
            from each in Enumerable.Repeat<double[]>([a + 1, b + 1], counts[a, b])
            select each;
        string cuts(int side) => string.Join(',', Enumerable.Range(1, counts.GetLength(side) - 1));
        Condition condition = Given.Condition(
            $"population: {{ kind: normal, n: 9, variables: [x, y], thresholds: {{ x: [{cuts(0)}], y: [{cuts(1)}] }} }}\nmodel: {model}\nordered: x, y\nmethods: [wlsmv]"
        );
        var sample = new Sample(
            condition.Analysis,
            new DataSet(["x", "y"], Dense.Build.DenseOfRowArrays(cases).Ours()),
            null,
            new Workspace(),
            new Workspace()
        );
        return condition.Methods[0].Apply(sample, 1);
    }

    [Theory]
    [InlineData(-0.8)]
    [InlineData(0.05)]
    [InlineData(0.55)]
    [InlineData(0.8)]
    public void TheSeriesIsTheIntegral(double correlation)
    {
        double[] thresholds = [-3.2, -0.7, 0, 0.1, 1.9];
        Matrix coefficients = TetrachoricSeries.CoefficientsOf(thresholds, new Workspace());
        var sums = new Matrix(5, 5);
        TetrachoricSeries.Sum(coefficients, coefficients, correlation, sums);

        Expect.Near(
            Dense.Build.Dense(5, 5, (a, b) => Gaussian.IndicatorCovariance(thresholds[a], thresholds[b], correlation)),
            sums,
            1e-14
        );
    }

    [Theory]
    [InlineData(0.05)]
    [InlineData(0.6)]
    public void TheSparseProductIsThePlainOne(double density)
    {
        Dense sparse = Given.Noise(21, 13, 1).Dense().Map(x => Gaussian.Cdf(x) < density ? x : 0);
        Dense symmetric = Given.Noise(21, 21, 2).Dense().TransposeThisAndMultiply(Given.Noise(21, 21, 2).Dense());

        var product = new Matrix(sparse.RowCount, sparse.ColumnCount);
        SparseProducts.AddProduct(symmetric.Ours(), sparse.Ours(), product, new Workspace());
        Expect.Near(symmetric * sparse, product);
    }

    [Theory]
    [InlineData("wlsmv", "F =~ a + b + c + d + e", true)]
    [InlineData("ulsmv", "F =~ a + l*b + l*c + d + e; a ~~ e; twice := 2*l", true)]
    [InlineData("wlsmv", "F =~ a + b + c; d ~ F; e ~ d", true)]
    [InlineData("wlsmv", "F =~ a + b + c + d + e; a | t*t1; b | t*t1", false)]
    [InlineData("wlsmv", "F =~ a + b + c + d + e; F ~ 0.5*1", false)]
    [InlineData("wls", "F =~ a + b + c + d + e", false)]
    public void ThresholdsThatAreSetAsideChangeNoResult(string method, string model, bool areSeparate)
    {
        string study = $$"""
            population:
              kind: model
              n: 300
              unit_variances: true
              model: F =~ 0.8*a + 0.6*b + 0.7*c + 0.7*d + 0.5*e
              thresholds: { "a, c": [-1, 0.2, 0.9], "b, d, e": [0.4] }
            missingness: [{ kind: mcar, items: "a, b, e", rate: 0.2 }]
            model: "{{model}}"
            ordered: a, b, c, d, e
            fit_measures: true
            methods: [{{method}}]

            """;
        Condition quick = Given.Condition(study);
        Condition plain = Given.Condition(study + "standardized: true");
        Fit found = quick.Methods[0].Apply(quick.Draw(), 1);
        Fit expected = plain.Methods[0].Apply(plain.Draw(), 1);

        Assert.Equal(areSeparate, quick.Methods[0].Method is SeparateThresholds);
        Assert.IsType<SemMethod>(plain.Methods[0].Method);
        Assert.True(found.Outcome.IsOk);
        Assert.All(found.Terms, term => Assert.Equal(expected[term].Value, found[term].Value, 1e-6));
        Assert.All(found.Terms, term => Assert.Equal(expected[term].Se, found[term].Se, 1e-6));
    }

    [Theory]
    [InlineData("wlsmv", true)]
    [InlineData("{ kind: mi, estimator: wlsmv, auxiliary: d }", false)]
    public void AnOrderedVariableThatNoMethodReadsIsObjectedTo(string method, bool isIdle)
    {
        var study = Given.Study(Population + $"model: F =~ a + b + c\nordered: a, b, d\nmethods: [{method}]");

        Assert.Equal(isIdle, study.Warnings.Any(warning => warning.Contains("no method reads 'd'")));
    }

    [Theory]
    [InlineData("wlsmv", "")]
    [InlineData("wlsmv", "standardized: true")]
    [InlineData("wls", "")]
    public void AnEmptyCategoryThatIsDroppedLeavesTheFitOfTheOthers(string method, string more)
    {
        Fit FitWith(string cuts)
        {
            string study =
                Study.Replace("[-1, 0.2, 0.9]", cuts)
                + $"ordered: a, b, d\n{more}\nmethods: [{{ kind: {method}, empty_categories: drop }}]";
            Condition condition = Given.Condition(study);
            return condition.Methods[0].Apply(condition.Draw(), 1);
        }

        Fit dropped = FitWith("[-7, -1, 0.2, 0.200001]");
        Fit plain = FitWith("[-1, 0.2]");
        Term Renamed(Term term) => Term.Parse(term.Text.Replace("a|t2", "a|t3").Replace("a|t1", "a|t2"));

        Assert.True(dropped.Outcome.IsOk);
        Assert.All((string[])["a|t1", "a|t4", "std[a|t1]"], term =>
            Assert.True(double.IsNaN(dropped[Term.Parse(term)].Value))
        );
        Assert.All(plain.Terms, term => Assert.Equal(plain[term].Value, dropped[Renamed(term)].Value, 1e-6));
        Assert.All(plain.Terms, term => Assert.Equal(plain[term].Se, dropped[Renamed(term)].Se, 1e-6));
    }

    [Theory]
    [InlineData("{ two: [0], five: [-1, -0.3, 0.3, 1] }")]
    [InlineData("{ five: [-1, -0.3, 0.3, 1], two: [0] }")]
    public void EachCellHasItsOwnCategories(string levels)
    {
        var builder = new ConditionBuilder();
        string study =
            $"factors: {{ cuts: {levels} }}\n"
            + Study.Replace("[-1, 0.2, 0.9]", "$cuts")
            + "ordered: a, b, d\nmethods: [wlsmv]";

        Expect.Each(Given.Study(study).Grid.Cells.Select(builder.Of), condition =>
        {
            Fit fit = condition.Methods[0].Apply(condition.Draw(), 1);
            Assert.True(fit.Outcome.IsOk);
            Assert.Equal(condition.Cell.Key == "cuts=five", fit.Terms.Contains(Term.Parse("a|t4")));
        });
    }

    [Fact]
    public void TheDerivativesOfResponsesAreTheirDifferences()
    {
        const string Syntax =
            "F =~ a + b + c; d ~ b + F; F ~ 1; a ~ 1; a ~*~ NA*a; b ~*~ s*b + NA*b; b | u*t1; u == s^2";
        var categories = new Dictionary<string, double[]>
        {
            ["a"] = [1, 2, 3],
            ["b"] = [1, 2],
            ["d"] = [1, 2, 3],
        };
        var model = new SemModel(
            OrderedVariables.In(ParameterTable.Parse(Given.Text(Syntax)), categories).WithResponses()
        );
        var workspace = new Workspace();
        var statistics = new ResponseMoments(Moments.Zero(4, 5, workspace), 10, [.. model.Responses.Variables]);
        var block = new LossBlock(model, ResponseWeights.Unweighted(statistics, workspace), workspace);
        double[] point = [.. Enumerable.Range(0, model.FreeCount).Select(k => 0.6 + 0.2 * Math.Sin(k))];
        double[] PackedAt(double[] x)
        {
            var packed = new double[statistics.PackedLength];
            block.MoveTo(x);
            block.Implied.Observed.Pack(packed);
            return packed;
        }
        Dense ofMoments = Expect.Differences(PackedAt, point);
        Dense ofLoss = Expect.Differences(x => [block.MoveTo(x)], point);
        var gradient = new Matrix(1, point.Length);
        block.MoveTo(point);
        block.AddGradient(gradient.Row(0));

        Expect.Near(ofLoss.Transpose(), gradient, 1e-6);
        Expect.Near(ofMoments.Transpose(), block.Derivatives.Jacobian(), 1e-7);
    }

    [Fact]
    public void APopulationThatIsCutInPartHasItsMomentsAndItsResponses()
    {
        Condition condition = Given.Condition(
            Study.Replace("n: 400", "n: 200000") + "ordered: a, b, d\nstandardized: true\nmethods: [wlsmv]"
        );
        Sample sample = condition.Draw();
        Moments drawn = Moments.Of(sample.Data.Values, new Workspace());
        Fit fit = condition.Methods[0].Apply(sample, 1);
        TrueValues truth = condition.Truth.Value;

        Expect.Near(condition.Population.Moments.Mean.Dense(), drawn.Mean, 0.005);
        Expect.Near(condition.Population.Moments.Covariance.Dense(), drawn.Covariance, 0.01);
        Expect.Near(0.2, truth[Term.Parse("a|t2")], 1e-8);
        Expect.Near(1.4 / 0.8, truth[Term.Parse("F=~c")], 1e-8);
        Expect.Near(0.36, truth[Term.Parse("r2[b]")], 1e-8);
        Expect.Each(fit.Terms.Where(term => fit[term].Se > 0), term =>
            Expect.Near(truth[term], fit[term].Value, 4 * fit[term].Se, term.Text)
        );
    }

    [Fact]
    public void ThresholdsAsValuesLetAGroupsFactorMeanShow()
    {
        const string Grouped = """
            population:
              { kind: model, n: 500, groups: [one, two], thresholds: [-0.5, 0.7], thresholds_as: values, unit_variances: true,
                model: "F =~ 0.8*a + 0.7*b + 0.6*c; F ~ c(0, 0.5)*1" }
            model: F =~ a + b + c
            ordered: a, b, c
            group: group
            group_equal: [thresholds, loadings, intercepts]
            methods: [wlsmv]
            """;
        Expect.Near(0.4, Given.Condition(Grouped).Truth.Value[Term.Parse("F~1@two")], 1e-7);
    }

    /// <summary>lavaan's differ here.</summary>
    [Fact]
    public void TheStandardErrorsOfAnOrderedMediatorAreThoseOfItsEstimates()
    {
        const string Mediation = """
            population: { kind: model, n: 600, unit_variances: true, thresholds: { m: [-0.5, 0.6] }, model: m ~ 0.7*x; y ~ 0.5*m + 0.2*x }
            model: m ~ a*x; y ~ b*m + x; ab := a*b
            ordered: m
            methods: [wlsmv]
            """;
        Condition condition = Given.Condition(Mediation);
        Fit[] fits =
        [
            .. Enumerable
                .Range(1, 1000)
                .Select(replication => condition.Methods[0].Apply(condition.Draw(replication), replication)),
        ];

        Expect.Each(((string[])["ab", "y~m", "y~x"]).Select(Term.Parse), term =>
            Expect.Near(
                1,
                fits.Average(fit => fit[term].Se) / fits.Select(fit => fit[term].Value).StandardDeviation(),
                0.07,
                term.Text
            )
        );
    }

    [Fact]
    public void AnEmptyCategoryGivesNoEstimatesAndIsNamed()
    {
        Fit fit = FitOfTable(
            new[,]
            {
                { 20, 9 },
                { 0, 0 },
                { 7, 30 },
            }
        );

        Assert.Equal("improper", fit.Outcome.Status);
        Assert.Contains("x: no case has the category 2", fit.Outcome.Reason);
        Assert.False(fit.HasEstimates);
    }

    [Fact]
    public void TheEmptyCellOfATwoByTwoTableGetsHalfACase()
    {
        Fit sparse = FitOfTable(
            new[,]
            {
                { 20, 0 },
                { 15, 30 },
            }
        );
        Fit doubled = FitOfTable(
            new[,]
            {
                { 39, 1 },
                { 31, 59 },
            }
        );

        Assert.True(sparse.Outcome.IsOk);
        Expect.Near(doubled[Term.Parse("x~~y")].Value, sparse[Term.Parse("x~~y")].Value, 1e-7);
    }

    [Fact]
    public void ACorrelationAtItsBoundIsImproper() =>
        Expect.Each(
            (int[][,])
                [
                    new[,]
                    {
                        { 20, 0 },
                        { 0, 30 },
                    },
                    new[,]
                    {
                        { 0, 20 },
                        { 9, 11 },
                        { 30, 0 },
                    },
                ],
            counts => Assert.Contains("at its bound", FitOfTable(counts).Outcome.Reason)
        );

    [Fact]
    public void NoSparseSampleCrashesOrIsOkWithoutItsNumbers()
    {
        const string Sparse =
            "missingness: { kind: mcar, items: [a, b, c], rate: 0.3 }\nordered: a, b, d\nfit_measures: true\n"
            + "methods: [wlsmv, ulsmv, wls, { kind: listwise, estimator: wlsmv }, { kind: mi, estimator: wlsmv, imputations: 2 }]";
        Condition condition = Given.Condition(Study.Replace("n: 400", "n: 24") + Sparse);
        Fit[] fits =
        [
            .. from replication in Enumerable.Range(1, 60)
            from method in condition.Methods
            select method.Apply(condition.Draw(replication), replication),
        ];

        Assert.DoesNotContain(fits, fit => fit.Outcome.Status == "error");
        Assert.Contains(fits, fit => fit.Outcome.IsOk);
        Assert.All(fits.Where(fit => fit.Outcome.IsOk), fit =>
            Assert.True(double.IsFinite(fit[Term.Parse("F=~b")].Se))
        );
    }

    [Theory]
    [InlineData("model: F =~ a + b + c\nmethods: [wlsmv]", "needs ordered variables")]
    [InlineData("model: F =~ a + b + c\nordered: c\nmethods: [wlsmv]", "without categories")]
    [InlineData("model: F =~ a + b + c\nordered: a\nmethods: [wlsmv]", "every cut variable")]
    [InlineData("model: F =~ a + b + c; a | t4\nordered: a, b\nmethods: [wlsmv]", "t1 to t3")]
    [InlineData("model: F =~ a + b + c; a ~~ a\nordered: a, b\nmethods: [wlsmv]", "follows from its scale")]
    [InlineData("model: F =~ a + b + c; a | t1\nordered: a, b\nmethods: [mlr]", "declared ordered")]
    [InlineData("model: a ~ b + c; b ~ a + d\nordered: a, b, d\nmethods: [wlsmv]", "a loop of paths")]
    [InlineData(
        "model: F =~ a + b + c\nordered: a, b\nmethods: [{ kind: wlsmv, bollen_stine: true }]",
        "cannot be transformed"
    )]
    public void WhatCannotBeFittedIsRefusedByName(string analysis, string phrase) =>
        Scratch.Sim("check", scratch.Write("study.yaml", Population + analysis)).Refused(phrase);
}
