using Sim.Estimators.Analyses;
using Sim.Estimators.Fits;
using Sim.Estimators.Inference;
using Sim.Estimators.Losses;
using Sim.Estimators.Normal;
using Sim.Estimators.Solutions;
using Sim.Estimators.Statistics;
using Sim.Models;
using Sim.Models.Data;
using Sim.Models.Sem;
using Sim.Models.Syntax;
using Sim.Numerics;

namespace Sim.Tests.Estimators.Inference;

public class InferencePartTests
{
    private static readonly string[] Names = ["a", "b", "c", "d", "e", "f"];

    [Theory]
    [InlineData("F =~ a + b + c; G =~ d + k*e + k*f; G ~ F; a ~~ d; F ~ 1; a ~ 0*1")]
    [InlineData("c ~ d + a; d ~ c + b; e ~ p*c + q*d; q == p^2; c ~~ d")]
    public void TheJacobianOfStandardizedValuesEqualsDifferences(string syntax)
    {
        SemModel model = Given.Model(syntax);
        var implied = new ImpliedMoments(model, new Workspace());
        double[] Values(double[] free)
        {
            implied.TryMoveTo(free);
            return [.. model.Slots.Select(slot => implied.ValueOf(slot) * Standardization.FactorOf(slot, implied))];
        }
        double[] point = [.. Enumerable.Range(0, model.FreeCount).Select(k => 0.3 + 0.02 * k)];
        var differences = Expect.Differences(Values, point).Transpose();

        Expect.Near(differences, Standardization.Jacobian(implied, Values(point), new Workspace()), 1e-7);
    }

    [Fact]
    public void ScoreProductsEqualThoseOfEachCasesDifferences()
    {
        const int Size = 3;
        Matrix data = Given.Data(300, Size, 0.25, 5);
        double[] point = [0.1, 1.2, 1.8, 2, 1, 0.9, 3, 1.5, 4];
        var covarianceAt = (double[] packed) =>
            Dense.Build.Dense(Size, Size, (j, k) => packed[Moments.PositionOf(j, k, Size)]);
        double LogLikelihood(int row, double[] packed)
        {
            int[] seen = [.. Enumerable.Range(0, Size).Where(j => !double.IsNaN(data[row, j]))];
            if (seen.Length == 0)
            {
                return 0;
            }
            var sigma = Dense.Build.Dense(seen.Length, seen.Length, (j, k) => covarianceAt(packed)[seen[j], seen[k]]);
            var residual = Dense.Build.Dense(seen.Length, 1, (j, _) => data[row, seen[j]] - packed[seen[j]]);
            return -(Math.Log(sigma.Determinant()) + (residual.Transpose() * sigma.Inverse() * residual)[0, 0]) / 2;
        }
        var scores = Expect.Differences(
            packed => [.. Enumerable.Range(0, data.Rows).Select(row => LogLikelihood(row, packed))],
            point
        );
        Matrix mean = Dense.Build.DenseOfRowArrays(point[..Size]).Ours();
        Matrix precision = covarianceAt(point).Inverse().Ours();

        Matrix products = CaseScores.OuterProducts(
            data,
            new MissingPatterns(data),
            mean,
            precision,
            null,
            new Workspace()
        );
        Expect.Near(scores * scores.Transpose(), products, 1e-7);
    }

    [Fact]
    public void TheScoresOfCompleteDataEqualTheGeneralOnes()
    {
        var workspace = new Workspace();
        SemModel model = Given.Model("F =~ a + k*b + k*c + m*d; m == k^2; F ~ 1; a ~ 0*1; e ~ F");
        Matrix data = Given.Data(150, 5, 0, 6);
        var likelihood = new NormalLikelihood(SampleMoments.Of(data, workspace), workspace);
        var block = new LossBlock(model, likelihood, workspace);
        block.MoveTo([.. Enumerable.Range(0, model.FreeCount).Select(k => 0.8 + 0.05 * k)]);
        block.Derivatives.Update();
        (Matrix mean, Matrix covariance) = block.Implied.Observed;
        Matrix precision = covariance.Dense().Inverse().Ours();

        Matrix general = CaseScores.OuterProducts(
            data,
            new(data),
            mean,
            precision,
            block.Derivatives.Jacobian(),
            workspace
        );
        Expect.Near(general.Dense(), likelihood.ScoreProducts(block.Derivatives));
    }

    [Fact]
    public void ALargeInverseEqualsThePlainOne()
    {
        var workspace = new Workspace();
        Matrix covariance = Moments.Of(Given.Data(500, 230, 0, 1), workspace).Covariance;

        Expect.Near(covariance.Dense().Inverse(), InformationMatrix.InvertLarge(covariance, workspace).Value);
    }

    /// <summary>The values are those of pchisq in R.</summary>
    [Theory]
    [InlineData(3, 1, 0, 0.9167354833)]
    [InlineData(13.4, 13, 2.5, 0.4061051795)]
    [InlineData(60, 7.3, 70, 0.1555626505)]
    [InlineData(5200, 200, 5000, 0.5027749664)]
    public void TheNoncentralDistributionIsRs(double x, double df, double noncentrality, double expected)
    {
        Expect.Near(expected, NoncentralChiSquare.Cdf(x, df, noncentrality), 1e-8);
        Expect.Near(noncentrality, NoncentralChiSquare.NoncentralityAt(x, df, expected + 1e-10), 1e-4);
    }

    [Fact]
    public void EveryNoncentralityIsFoundAgain() =>
        Expect.ForAll(Gen.Select(Gen.Double[0, 7], Gen.Int[1, 3000], Gen.Double[0.001, 0.999]), 300, drawn =>
        {
            (double digits, int df, double probability) = drawn;
            double x = Math.Pow(10, digits - 1);
            double found = NoncentralChiSquare.NoncentralityAt(x, df, probability);
            double there = NoncentralChiSquare.Cdf(x, df, found);
            Assert.True(found == 0 ? there <= probability : Math.Abs(there - probability) < 1e-6);
        });

    /// <summary>In a saturated model, the two are the same maximum of the same likelihood.</summary>
    [Fact]
    public void PimEqualsTsmlForReversedWeightedAndOverlappingScales()
    {
        const string Scales = "X = mean(a, reverse(b, 0, 6), 2*c)\nY = sum(c, d, e)";
        var data = new DataSet(Names, Given.Data(250, 6, 0.15, 2));
        Fit pim = Given.Fit("{ kind: pim, auxiliary: f }", "Y ~ X + a", data, scales: Scales);
        Fit tsml = Given.Fit("{ kind: tsml, auxiliary: f }", "Y ~ X + a", data, scales: Scales);

        Expect.Each(tsml.Terms.Where(term => !term.IsStatistic), term =>
        {
            Expect.Near(tsml[term].Value, pim[term].Value, 1e-5, term.Text);
            Expect.Near(tsml[term].Se, pim[term].Se, 1e-5, term.Text);
        });
    }

    [Theory]
    [InlineData("mlr", 0.2)]
    [InlineData("fiml", 0.2)]
    [InlineData("tsml", 0.2)]
    [InlineData("mlmv", 0)]
    [InlineData("mi-pmm", 0.2)]
    public void ATermHasOneValueWhateverElseIsAsked(string method, double missing)
    {
        const string Model = "F =~ a + b + c + d; F ~ e + f";
        var data = new DataSet(Names, Given.Data(120, 6, missing, 8));
        Fit all = Given.Fit(method, Model, data, new Reporting { Extras = (Extras)7 });

        Expect.Each(all.Terms, term =>
        {
            var alone = new Reporting { IsRead = other => other == term, IsNamed = other => other == term };
            Assert.Equal(all[term], Given.Fit(method, Model, data, alone)[term]);
        });
    }

    [Fact]
    public void UlsFindsTheSameSolutionInAnyUnit()
    {
        double Loading(double unit)
        {
            Matrix values = Given.Data(200, 6, 0, 4);
            Vectors.Scale(values, unit);
            Fit fit = Given.Fit("uls", "F =~ a + b + c + d + e + f", new DataSet(Names, values));
            Assert.True(fit.Outcome.IsOk);
            return fit[Term.Loading("F", "d")].Value;
        }

        Expect.Near(Loading(1), Loading(1e-3), 1e-5);
        Expect.Near(Loading(1), Loading(1e3), 1e-5);
    }

    [Fact]
    public void WlsWithFewerCasesThanMomentsSaysSo()
    {
        Fit fit = Given.Fit("wls", "F =~ a + b + c + d + e + f", new DataSet(Names, Given.Data(25, 6, 0, 4)));

        Assert.False(fit.HasEstimates);
        Assert.Contains("more cases than the 27 moments", fit.Outcome.Reason);
    }

    /// <summary>Under a design that never shows two items together, their covariance is no parameter.</summary>
    [Fact]
    public void MlrHasAScaledTestWhereAPairIsNeverObserved()
    {
        Matrix values = Given.Data(4000, 6, 0, 4);
        for (int i = 0; i < values.Rows; i++)
        {
            values[i, i % 2] = double.NaN;
        }
        Fit fit = Given.Fit("mlr", "F =~ a + b + c + d + e + f", new DataSet(Names, values));

        Assert.Equal(8, fit[Term.Df].Value);
        Expect.Near(1, fit[ScaledTest.Factor].Value, 0.06);
    }

    [Fact]
    public void StochasticRegressionImputationKeepsTheVarianceThatPlainRegressionLoses()
    {
        var data = new DataSet(Names, Given.Data(20_000, 6, 0.3, 4));
        double Residual(string method) => Given.Fit(method, "a ~ b + c", data)[Term.Variance("a")].Value;

        Expect.Near(Residual("tsml"), Residual("{ kind: si-reg, noise: true }"), 0.04);
        Assert.True(Residual("si-reg") < 1);
    }
}
