using Sim.Estimators.Fits;
using Sim.Estimators.Imputation;
using Sim.Estimators.Normal;
using Sim.Models.Data;
using Sim.Models.Syntax;
using Sim.Numerics;
using Sim.Simulation.Conditions;

namespace Sim.Tests.Estimators.Imputation;

public class ImputationTests
{
    [Fact]
    public void ThePosteriorStepHasTheMomentsOfTheInverseWishart()
    {
        const int draws = 40_000;
        var workspace = new Workspace();
        Matrix data = Given.Data(14, 3, 0, 4);
        Moments sample = Moments.Of(data, workspace);
        var chain = new NormalChain(data, new MissingPatterns(data), new Matrix(1, 3), new Matrix(3, 3), workspace);
        RandomStream random = RandomStream.FromSeed(1);
        Dense precision = Dense.Build.Dense(3, 3);
        Dense covarianceOfMean = Dense.Build.Dense(3, 3);
        for (int draw = 0; draw < draws; draw++)
        {
            Assert.True(chain.TryDrawParameters(random));
            Dense deviation = chain.Mean.Dense() - sample.Mean.Dense();
            precision += chain.Precision.Dense() / draws;
            covarianceOfMean += deviation.TransposeThisAndMultiply(deviation) / draws;
        }

        // With scatter 14 S on 13 df: E K = 13 (14 S)^-1, and the mean varies by E Sigma / 14 = S / (13 - 3 - 1).
        Expect.Near(sample.Covariance.Dense().Inverse() * 13 / 14, precision.Ours(), 0.005);
        Expect.Near(sample.Covariance.Dense() / 9, covarianceOfMean.Ours(), 0.01);
    }

    [Theory]
    [InlineData("mni", "model: y1 ~ x1", "y1~x1", 0.05)]
    [InlineData("tw-fl-bs", "model: F =~ x1 + x2 + x3", "F=~x2", 0.25)]
    [InlineData("mi-pmm", "scales: { S: 'sum(x1, reverse(r, 1, 4), x2, x3)' }", "alpha[S]", 0.03)]
    [InlineData("tw-e", "scales: { S: 'sum(x1, reverse(r, 1, 4), x2, x3)' }", "H[S]", 0.05)]
    public void AnyImputerGoesWithAnyAnalysis(string method, string analysis, string term, double tolerance)
    {
        Condition condition = Given.Condition(
            $$"""
            population:
              kind: model
              n: 3000
              unit_variances: true
              thresholds: [-1, 0, 1]
              model: F =~ 0.7*x1 + 0.7*x2 + 0.7*x3 + 0.7*y1 + -0.7*r
            missingness: [{ kind: mcar, items: [x1, r], rate: 0.1 }]
            {{analysis}}
            methods: [{ kind: {{method}}, imputations: 3 }]
            """
        );
        Fit fit = condition.Methods[0].Apply(condition.Draw(), 1);
        double truth = condition.Truth.Value[Term.Parse(term)];
        Assert.True(fit.Outcome.IsOk, fit.Outcome.Reason);
        Expect.Near(truth, fit[Term.Parse(term)].Value, tolerance);
        Assert.True(truth > 0.3);
    }
}
