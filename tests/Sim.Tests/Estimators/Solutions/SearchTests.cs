using Sim.Estimators.Analyses;
using Sim.Estimators.Fits;
using Sim.Estimators.Normal;
using Sim.Estimators.Sem;
using Sim.Estimators.Statistics;
using Sim.Generators.Populations;
using Sim.Models.Data;
using Sim.Models.Sem;
using Sim.Models.Syntax;
using Sim.Numerics;

namespace Sim.Tests.Estimators.Solutions;

/// <summary>Fits to exact moments, where the answer is known.</summary>
public class SearchTests
{
    private const string Regression = "y ~ 0.2*a + 0.4*b + 0.3*c";
    private const string OneFactor = "F =~ 0.8*a + 0.7*b + 0.6*c + 0.5*d";

    [Theory]
    [InlineData(0)]
    [InlineData(1e4)]
    public void EffectsCodingConvergesWhateverTheMeans(double mean)
    {
        Fit fit = FitTo(
            $"F =~ 0.8*a + 0.7*b + 0.6*c; a + b + c ~ {mean}*1",
            "F =~ NA*a + p*a + q*b + r*c; F ~ 1; a ~ i*1; b ~ j*1; c ~ k*1; p + q + r == 3; i + j + k == 0"
        );
        Assert.True(fit.Outcome.IsOk);
        Expect.Near(0.8 / 0.7, fit[Term.Loading("F", "a")].Value, 1e-6);
        Expect.Near(mean, fit[Term.Intercept("F")].Value, 1e-6);
    }

    [Fact]
    public void AStartInTheWrongValleyIsFollowedByOthers()
    {
        Fit fit = FitTo(OneFactor, "F =~ a + start(-3)*b + start(-3)*c + start(-3)*d; F ~~ start(0.05)*F");
        Assert.True(fit.Outcome.IsOk, fit.Outcome.Reason);
        Expect.Near(0.7 / 0.8, fit[Term.Loading("F", "b")].Value, 1e-6);
    }

    [Fact]
    public void AnInequalityChoosesTheSignOfAFactor()
    {
        Fit fit = FitTo(OneFactor, "F =~ NA*a + b + r*c + d; F ~~ 1*F; r < 0");
        Expect.Near(-0.8, fit[Term.Loading("F", "a")].Value, 1e-6);
    }

    [Theory]
    [InlineData("a ~~ v*a; v > 0")]
    [InlineData("a ~~ lower(0)*a")]
    public void AHeywoodCaseStopsExactlyAtItsBoundAndIsOk(string bound)
    {
        const string Heywood = "a ~~ 0.8*b + 0.8*c; b ~~ 0.5*c";
        Fit fit = FitTo(Heywood, $"F =~ a + b + c; {bound}");
        Assert.True(fit.Outcome.IsOk, fit.Outcome.Reason);
        Assert.Equal(0, fit[Term.Variance("a")].Value);
        Expect.Near(0.8, fit[Term.Loading("F", "b")].Value, 1e-6);
    }

    [Theory]
    [InlineData("p == q; q == r; p == r", 2)]
    [InlineData("m := (p + q + r)/3; p == m; q == m; r == m", 2)]
    [InlineData("0.1*p + 0.2*p == q; 0.3*p == q", 1)]
    [InlineData("p*q == r^2; p/r == r/q", 1)]
    [InlineData("p*q == 0.1; p == 0.2", 2)]
    [InlineData("p > q; r > 1", 0)]
    public void DegreesOfFreedomCountTheRankOfTheEqualities(string constraints, int df)
    {
        Fit fit = FitTo(Regression, $"y ~ p*a + q*b + r*c; {constraints}");
        Assert.True(fit.Outcome.IsOk, fit.Outcome.Reason);
        Assert.Equal(df, fit[Term.Df].Value);
    }

    [Fact]
    public void InequalitiesThatContradictEachOtherGiveNoEstimates() =>
        Assert.Equal("nonconverged", FitTo(Regression, "y ~ p*a + b + c; p > 1; p < 0").Outcome.Status);

    [Theory]
    [InlineData("p == q", "p^3 == q^3")]
    [InlineData("p == 0.5", "p > 0.5")]
    public void ARestrictionGivesTheTwoStageErrorsOfItsSubstitution(string substituted, string restricted)
    {
        Fit TwoStage(string constraint)
        {
            SemModel model = Given.Model($"y ~ p*a + q*b + c; {constraint}");
            Moments moments = new PopulationModel(Given.Text(Regression), true).Moments;
            Dense omega = Moments.Of(Given.Noise(60, model.MomentCount, 1), new Workspace()).Covariance.Dense() / 500;
            var sampling = new SamplingCovariance(omega.Ours(), omega.Inverse().Ours());
            var estimator = new SemEstimator(model, SemSteps.TwoStageMl, new FitRules(), new Reporting());
            return estimator.Fit([new EstimatedMoments(moments, 500, sampling, Outcome.Ok)], new Workspace());
        }

        Fit expected = TwoStage(substituted);
        Fit actual = TwoStage(restricted);
        Expect.Each(expected.Terms.Where(term => !term.IsStatistic), term =>
            Expect.Near(expected[term].Se, actual[term].Se, 1e-7, term.Text)
        );
        if (restricted.Contains("=="))
        {
            Expect.Near(expected[Term.ChiSquare].Value, actual[Term.ChiSquare].Value, 1e-4);
        }
    }

    [Theory]
    [InlineData(0.25, false)]
    [InlineData(0.5, true)]
    public void CorrelationsMustBePossibleTogether(double third, bool isPossible)
    {
        // Every loading is 0.5, and the factors correlate 0.85, 0.85 and the third value.
        string population =
            "a ~~ 0.25*b; c ~~ 0.25*d; e ~~ 0.25*f; a + b ~~ 0.2125*c + 0.2125*d + 0.2125*e + 0.2125*f; ";
        population += FormattableString.Invariant($"c + d ~~ {third / 4}*e + {third / 4}*f");
        Assert.Equal(
            isPossible ? Problems.None : Problems.CorrelationAboveOne,
            FitTo(population, "A =~ a + b; B =~ c + d; C =~ e + f").Outcome.Problems
        );
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void ASolutionOnARidgeHasNoStandardErrors(bool isObserved)
    {
        // Two indicators identify a factor only through its covariance with another, which here is 0.
        Information information = isObserved ? Information.Observed : Information.Expected;
        Fit fit = FitTo("F =~ 0.8*a + 0.7*b; G =~ 0.6*c + 0.5*d", "F =~ a + b; G =~ c + d", information);
        Assert.True(fit.Outcome.Has(Problems.NoStandardErrors), fit.Outcome.Status);
    }

    private static Fit FitTo(string population, string syntax, Information information = Information.Auto)
    {
        var truth = new PopulationModel(Given.Text(population), unitVariances: true);
        SemModel model = Identification.Checked(Given.Model(syntax));
        List<string> names = [.. truth.Observed];
        Moments moments = truth.Moments.Select([.. model.Table.Observed.Select(name => names.IndexOf(name))]);
        var estimator = new SemEstimator(
            model,
            SemSteps.MaximumLikelihood(information),
            new FitRules(),
            new Reporting()
        );
        return estimator.Fit([new SampleMoments(moments, 500)], new Workspace());
    }
}
