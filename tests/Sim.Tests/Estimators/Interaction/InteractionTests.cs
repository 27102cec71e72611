using MathNet.Numerics.LinearAlgebra;
using Sim.Estimators.Analyses;
using Sim.Estimators.Fits;
using Sim.Estimators.Interaction;
using Sim.Estimators.Normal;
using Sim.Models.Sem;
using Sim.Models.Syntax;
using Sim.Numerics;
using Sim.Simulation.Conditions;

namespace Sim.Tests.Estimators.Interaction;

public class InteractionTests
{
    private const string Factors = "X =~ x1 + x2 + x3 + x4; Z =~ z1 + z2 + z3 + z4; ";

    /// <summary>Values are missing on every factor, whose scale and origin are not those of the analysis.</summary>
    private static Condition Study(string model, int cases, string methods = "lms") =>
        Given.Condition(
            $$"""
            population:
              kind: model
              n: {{cases}}
              unit_variances: true
              model: |
                X =~ 0.8*x1 + 0.7*x2 + 0.6*x3 + 0.7*x4; Z =~ 0.6*z1 + 0.7*z2 + 0.8*z3 + 0.7*z4
                Y =~ 0.7*y1 + 0.8*y2 + 0.6*y3
                X ~~ 0.4*Z; Y + o ~ 0.4*X + 0.3*Z + 0.25*X:Z + 2*1; x2 + z3 ~ 5*1
            missingness: [{ kind: mcar, items: [x1, x3, z2, y1, y2, y3, o], rate: 0.2 }]
            model: {{Factors}}{{model}}
            methods: [{{methods}}]
            """
        );

    /// <summary>The mixture of full normal densities, straight from the definition.</summary>
    private static double PlainLogLikelihood(
        LmsModel model,
        (double Node, double LogWeight)[] nodes,
        double[] free,
        Matrix data
    )
    {
        double[] natural = [.. model.Natural.Select(value => value.Evaluate(free))];
        double Mixture(double[] row) =>
            nodes.Sum(node => Math.Exp(node.LogWeight + LogDensity(model, natural, node.Node, row)));
        return Enumerable.Range(0, data.Rows).Sum(i => Math.Log(Mixture(data.Row(i).ToArray())));
    }

    /// <summary>The trapezoid rule for the standard normal distribution, out to 8.</summary>
    private static (double Node, double LogWeight)[] DenseGrid(double step) =>
        [
            .. Enumerable
                .Range(0, (int)(16 / step))
                .Select(k => k * step - 8)
                .Select(t => (t, Math.Log(step) - (t * t + Gaussian.LogTwoPi) / 2)),
        ];

    /// <summary>Of one case, given the standard score of X. The letters are those of docs/methods.md.</summary>
    private static double LogDensity(LmsModel model, double[] natural, double node, double[] row)
    {
        double b = natural[LmsModel.CovXZ] / natural[LmsModel.VarX];
        double v = natural[LmsModel.VarZ] - b * natural[LmsModel.CovXZ];
        double u = Math.Sqrt(natural[LmsModel.VarX]) * node;
        double d = natural[LmsModel.G2] + natural[LmsModel.G3] * u;
        var means = CreateVector.Dense([u, b * u, natural[LmsModel.G0] + natural[LmsModel.G1] * u + d * b * u]);
        Dense factors = Dense.Build.DenseOfRowArrays(
            [0, 0, 0],
            [0, v, v * d],
            [0, v * d, v * d * d + natural[LmsModel.Psi]]
        );

        int[] seen = [.. Enumerable.Range(0, row.Length).Where(j => !double.IsNaN(row[j]))];
        Dense loadings = Dense.Build.Dense(seen.Length, 3);
        foreach ((int position, int j) in seen.Index())
        {
            bool isOutcome = model.FactorOf[j] == LmsModel.Outcome;
            loadings[position, isOutcome ? 2 : model.FactorOf[j]] = isOutcome ? 1 : natural[LmsModel.Loading(j)];
        }
        Dense unique = Dense.Build.DenseOfDiagonalArray([.. seen.Select(j => natural[LmsModel.Unique(j)])]);
        var covariance = (loadings * factors * loadings.Transpose() + unique).Cholesky();
        var residual =
            CreateVector.Dense([.. seen.Select(j => row[j] - natural[LmsModel.Intercept(j)])]) - loadings * means;
        double distance = residual * covariance.Solve(residual);
        return -(seen.Length * Math.Log(2 * Math.PI) + covariance.DeterminantLn + distance) / 2;
    }

    [Theory]
    [InlineData("Y =~ y1 + y2 + y3; Y ~ X + Z + X:Z")]
    [InlineData("o ~ X + Z + Z:X")]
    [InlineData("Y =~ y1 + a*y2 + b*y3; Y ~ X + Z + X:Z + 1; y1 ~ 0*1; a == b^2 * 14 / 9")]
    public void LmsEqualsTheMixtureOfNormalsAndItsGradientEqualsDifferences(string outcome)
    {
        Sample sample = Study(outcome, 45).Draw();
        var model = new LmsModel(sample.Analysis.Model);
        var likelihood = new LmsLikelihood(
            model,
            sample.Scores,
            SaturatedFit.Of(sample.Scores, new EmRule(Iterations: 1), sample.Kept).Step.Data,
            sample.Scratch
        )
        {
            Rule = new LmsRule(9, isAdaptive: false),
        };
        RandomStream random = RandomStream.FromSeed(1);
        double[] point = [.. Enumerable.Range(0, model.FreeCount).Select(_ => 0.8 + 0.3 * random.Uniform())];
        double[] gradient = new double[model.FreeCount];
        point[((Symbol)model.Natural[LmsModel.CovXZ]).Index] = 0.3;
        Expect.Near(
            -PlainLogLikelihood(model, likelihood.Rule.Nodes, point, sample.Scores),
            likelihood.Evaluate(point, gradient),
            1e-9
        );
        Expect.Near(
            Expect.Differences(at => [likelihood.Evaluate(at, new double[at.Length])], point),
            Dense.Build.DenseOfColumnArrays(gradient).Ours(),
            1e-7
        );
    }

    [Theory]
    [InlineData("Y =~ y1 + y2 + y3; Y ~ X + Z + X:Z")]
    [InlineData("o ~ X + Z + Z:X")]
    public void AdaptiveQuadratureEqualsADenseGridAndItsGradientEqualsDifferences(string outcome)
    {
        Sample sample = Study(outcome, 20).Draw();
        var model = new LmsModel(sample.Analysis.Model);
        var rows = new PatternRows(sample.Scores, new MissingPatterns(sample.Scores), sample.Kept);
        var likelihood = new LmsLikelihood(model, sample.Scores, rows, sample.Scratch)
        {
            Rule = new LmsRule(64, isAdaptive: true),
        };
        RandomStream random = RandomStream.FromSeed(1);
        double[] point = [.. Enumerable.Range(0, model.FreeCount).Select(_ => 0.8 + 0.3 * random.Uniform())];
        double[] gradient = new double[model.FreeCount];
        point[((Symbol)model.Natural[LmsModel.CovXZ]).Index] = 0.3;
        Expect.Near(
            -PlainLogLikelihood(model, DenseGrid(0.1), point, sample.Scores),
            likelihood.Evaluate(point, gradient),
            1e-6
        );
        Expect.Near(
            Expect.Differences(at => [likelihood.Evaluate(at, new double[at.Length])], point),
            Dense.Build.DenseOfColumnArrays(gradient).Ours(),
            1e-6
        );
    }

    /// <summary>
    /// Reliable indicators make the posterior narrow. Without any, a strong interaction gives it two modes.
    /// </summary>
    [Theory]
    [InlineData(0.02, 1, 0)]
    [InlineData(0.2, 0.05, 0.3)]
    public void ByDefaultTheLikelihoodIsWithinAThousandthOfADenseGrid(double unique, double psi, double missing)
    {
        Condition condition = Given.Condition(
            FormattableString.Invariant(
                $$"""
                population:
                  kind: model
                  n: 80
                  model: |
                    X =~ 1*x1 + 1*x2; Z =~ 1*z1 + 1*z2; y ~ 0.3*X + 0.3*Z + 0.9*X:Z
                    X ~~ 1*X + 0.6*Z; Z ~~ 1*Z; y ~~ {{psi}}*y
                    x1 ~~ {{unique}}*x1; x2 ~~ {{unique}}*x2; z1 ~~ 0.1*z1; z2 ~~ 0.1*z2
                missingness: [{ kind: block, items: [x1, x2], rate: {{missing}} }]
                model: X =~ x1 + x2; Z =~ z1 + z2; y ~ X + Z + X:Z; x1 ~~ e*x1; x2 ~~ e*x2; y ~~ {{psi}}*y
                methods: [lms, { kind: lms, nodes: 16, id: fixed }]
                """
            )
        );
        Sample sample = condition.Draw();
        var model = new LmsModel(sample.Analysis.Model);
        double ErrorOf(Fit fit)
        {
            var free = new double[model.FreeCount];
            foreach (Output output in model.Outputs.Where(output => output.Value is Symbol))
            {
                free[((Symbol)output.Value).Index] = fit[output.Term].Value;
            }
            return Math.Abs(
                fit[Term.LogLikelihood].Value - PlainLogLikelihood(model, DenseGrid(0.04), free, sample.Scores)
            );
        }
        Fit adaptive = condition.Methods[0].Apply(sample, 1);
        Assert.True(adaptive.Outcome.IsOk, adaptive.Outcome.Reason);
        Assert.InRange(ErrorOf(adaptive), 0, 1e-3);
        Assert.False(ErrorOf(condition.Methods[1].Apply(sample, 1)) < 0.1);
    }

    [Theory]
    [InlineData("lms")]
    [InlineData("{ kind: lms, nodes: 16 }")]
    public void LmsStopsAboveTheLimitOnPaths(string method)
    {
        Outcome Under(string limit)
        {
            Condition condition = Study($"o ~ X + Z + X:Z\nfitting: {{ stop_above: {limit} }}", 300, method);
            return condition.Methods[0].Apply(condition.Draw(), 1).Outcome;
        }
        Assert.Equal(Outcome.Ok, Under("9"));
        Assert.Equal(Outcome.Of(SearchEnd.Diverged), Under("0.5"));
    }

    /// <summary>From its first start, this sample's search ends where the unique variance of x1 is 0.</summary>
    [Fact]
    public void ASecondStartFindsAMaximumInsideTheDomain()
    {
        Sample sample = Given.Condition("cham2017", "sr2=0.10;n=100;missing=0.25;mechanism=mar;scenario=1").Draw(872);
        Fit By(LmsRule rule) => new Lms(sample.Analysis, rule, new EmRule()).Apply(sample, RandomStream.FromSeed(1));
        Fit fit = By(LmsRule.Adaptive());
        Assert.True(fit.Outcome.IsOk, fit.Outcome.Reason);
        Term slope = Term.Regression("Y", "X:Z");
        Estimate expected = By(new LmsRule(200, isAdaptive: false))[slope];
        Expect.Near(expected.Value, fit[slope].Value, 0.01 * expected.Se);
    }

    [Fact]
    public void LmsCallsACorrelationAboveOneImproper()
    {
        Condition condition = Given.Condition(
            """
            population:
              kind: normal
              n: 500
              variables: [x1, x2, z1, z2, y]
              correlations:
                - { within: [x1, x2, z1, z2, y], r: 0.3 }
                - { between: [[x1, x2], [z1, z2]], r: 0.42 }
            model: X =~ x1 + x2; Z =~ z1 + z2; y ~ X + Z + X:Z
            true_values: { "y~X:Z": 0 }
            methods: [lms]
            """
        );
        Outcome[] outcomes =
        [
            .. Enumerable.Range(1, 8).Select(r => condition.Methods[0].Apply(condition.Draw(r), r).Outcome),
        ];
        Assert.Contains(Outcome.CorrelationAboveOne, outcomes);
        Assert.DoesNotContain(Outcome.Ok, outcomes);
    }

    [Theory]
    [InlineData("Y =~ y1 + y2 + y3; Y ~ X + Z + X:Z", "Y~X:Z", 0.25 * 0.7 / 0.48)]
    [InlineData("o ~ X + Z + g*X:Z; twice := 2*g", "twice", 2 * 0.25 / 0.48)]
    public void EveryMethodRecoversThePopulationInTheUnitsOfTheAnalysis(string outcome, string term, double truth)
    {
        Condition condition = Study(outcome, 20_000, "cpi, gapi, upi, { kind: lms, nodes: 32 }");
        Expect.Near(truth, condition.Truth.Value[Term.Parse(term)], 1e-12);
        Sample sample = condition.Draw();
        Assert.Equal(4, condition.Methods.Count);
        foreach (BoundMethod method in condition.Methods)
        {
            Fit fit = method.Apply(sample, 1);
            Assert.True(fit.Outcome.IsOk, fit.Outcome.Reason);
            Assert.Contains(Term.Parse(term), method.Terms);

            // Products are not normal, so the standard errors of the product-indicator methods are too small.
            Expect.Each(
                method.Terms.Zip(fit.Estimates).Where(pair => !double.IsNaN(condition.Truth.Value[pair.First])),
                pair =>
                    Expect.Near(
                        condition.Truth.Value[pair.First],
                        pair.Second.Value,
                        (method.Id == "lms" ? 4 : 6) * pair.Second.Se,
                        $"{method.Id} {pair.First}"
                    )
            );
        }
    }

    [Theory]
    [InlineData("lms", "o ~ X + Z", "needs an interaction")]
    [InlineData("lms", "o ~ X + X:X", "quadratic")]
    [InlineData("lms", "o ~ X + Z + X:Z + y1", "'o~y1'")]
    [InlineData("lms", "o ~ X + Z + X:Z; x1 ~~ z1", "residual covariance ('x1~~z1')")]
    [InlineData("lms", "o ~ X + Z + X:Z; X =~ z1", "cross-loading")]
    [InlineData("lms", "o ~ X + Z + X:Z; Z ~ X", "a path to a factor")]
    [InlineData("lms", "W =~ y1 + y2; o ~ X + Z + X:Z + W", "a factor besides")]
    [InlineData("lms", "Y =~ y1; Y ~ X + Z + X:Z", "without error")]
    [InlineData("upi", "o ~ X + y1 + X:y1", "observed variable")]
    [InlineData("cpi", "X =~ y1; o ~ X + Z + X:Z", "'X' has 5 and 'Z' has 4")]
    [InlineData("fiml", "o ~ X + Z + X:Z", "use lms")]
    public void AModelOutsideWhatAMethodCanFitIsRefusedByName(string method, string model, string phrase) =>
        Expect.Fault(() => Study(model, 50, method), phrase);

    [Fact]
    public void SixteenNodesIntegratePolynomialsUpToDegree31() =>
        Assert.All([(0, 1.0), (2, 1), (8, 105), (30, 6190283353629375)], moment =>
            Expect.Near(
                1,
                GaussHermite.Rule(16).Sum(node => node.Weight * Math.Pow(node.Node, moment.Item1)) / moment.Item2,
                1e-12
            )
        );
}
