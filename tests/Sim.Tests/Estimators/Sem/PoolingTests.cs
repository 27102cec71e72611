using Sim.Estimators.Analyses;
using Sim.Estimators.Fits;
using Sim.Estimators.Normal;
using Sim.Estimators.Sem;
using Sim.Models.Syntax;
using Sim.Numerics;
using Sim.Simulation.Conditions;

namespace Sim.Tests.Estimators.Sem;

/// <summary>Data sets made by hand are pooled, so that each one's own fit gives the right values.</summary>
public class PoolingTests
{
    private const string Scaled = "F =~ NA*a + l*b + c + d; F ~~ 1*F; ";
    private const string Heywood = "F =~ a + 0.5*b";

    private static string Study(string model, string rest = "methods: [mi-norm]") =>
        $"""
            population:
              kind: model
              n: 600
              unit_variances: true
              model: |
                F =~ 0.3*a + 0.7*b + 0.8*c + 0.7*d; H =~ 0.3*e + 0.7*f + 0.8*g + 0.7*h; K =~ 0.7*i + 0.8*j + 0.7*k
                G =~ 0.7*F + 0.7*H + 0.7*K; y ~ 0.5*F
            model: {model}
            {rest}
            """;

    private static Sample Draw(string study) => Given.Condition(study).Draw();

    private static SemAnalysis AnalysisOf(Sample sample) =>
        new(sample.Analysis, SemSteps.MaximumLikelihood(Information.Auto));

    private static Matrix Scale(Sample sample, double factor, params string[] names)
    {
        Matrix items = sample.Items.Clone();
        foreach ((int column, string name) in sample.Analysis.Items.Index())
        {
            for (int i = 0; i < items.Rows; i++)
            {
                items[i, column] *= names.Contains(name) ? factor : 1;
            }
        }
        return items;
    }

    private static Fit Pool(Sample sample, bool keepsImproper, params Matrix[] dataSets)
    {
        IImputationPool pool = AnalysisOf(sample).StartPool(sample, new PoolingRules(2, keepsImproper));
        Array.ForEach(dataSets, pool.Add);
        return pool.Finish();
    }

    /// <summary>
    /// Reversing the weak first indicator changes nothing else, though alone it would turn the factor.
    /// </summary>
    [Theory]
    [InlineData(Scaled + "y ~ s*F + u*1; mixed := l + s^2 + u", "F=~b,y~F,mixed")]
    [InlineData(Scaled + "H =~ e + f + g; K =~ i + j + k; G =~ NA*F + H + K; G ~~ 1*G", "F=~b,G=~F,G=~H")]
    [InlineData(Scaled + "H =~ e + f + g; K =~ i + j + k; G =~ F + H + K", "F=~b,G=~H,G=~K")]
    [InlineData("F =~ NA*a + w*a + p*b + q*c; H =~ NA*e + w*e + p*f + q*g; F ~~ 1*F; y ~ F", "F=~b,H=~f,F~~H,y~F")]
    public void SignsFollowThePatternOfLoadings(string model, string terms)
    {
        Sample sample = Draw(Study(model));
        Matrix reversed = model.Contains("w*e") ? Scale(sample, -1, "a", "e") : Scale(sample, -1, "a");
        Fit own = AnalysisOf(sample).Analyse(sample.Items, sample);
        Fit pooled = Pool(sample, true, reversed, sample.Items, sample.Items);
        Assert.True(pooled.Outcome.IsOk, pooled.Outcome.Reason);
        Expect.Near(own[Term.Loading("F", "a")].Value / 3, pooled[Term.Loading("F", "a")].Value, 1e-5);
        Assert.All(TermList.Parse(terms.Split(',')), term =>
        {
            Expect.Near(own[term].Value, pooled[term].Value, 1e-5, term.Text);
            Expect.Near(own[term].Se, pooled[term].Se, 1e-5, term.Text);
        });
    }

    [Theory]
    [InlineData("first", -1)]
    [InlineData("sum", 1)]
    public void ThePooledResultObeysTheSignRule(string rule, double sign)
    {
        Sample sample = Draw(
            Study(Scaled + "shifted := l + 1", $"methods: [mi-norm]\nfitting: {{ align_signs: {rule} }}")
        );
        double loading = AnalysisOf(sample).Analyse(sample.Items, sample)[Term.Loading("F", "b")].Value;
        Fit pooled = Pool(sample, true, sample.Items, Scale(sample, -1, "a"), Scale(sample, -1, "a"));
        Expect.Near(sign * loading, pooled[Term.Loading("F", "b")].Value, 1e-5);
        Expect.Near(sign * loading + 1, pooled[Term.Named("shifted")].Value, 1e-5);
    }

    /// <summary>The unique variance of a is var(a) - 2 cov(a, b), which is negative once b is large enough.</summary>
    [Theory]
    [InlineData(4, "ok")]
    [InlineData(20, "improper")]
    public void ImproperSolutionsAreCountedAndPooledUnlessDropped(double factor, string status)
    {
        Sample sample = Draw(Study(Heywood));
        Matrix[] dataSets = [sample.Items, Scale(sample, factor, "b"), sample.Items];
        Term variance = Term.Variance("a");
        double[] each = [.. dataSets.Select(items => AnalysisOf(sample).Analyse(items, sample)[variance].Value)];
        (string, double, double) Summary(Fit fit) =>
            (fit.Outcome.Status, fit[Term.Imputations].Value, fit[Term.ImproperImputations].Value);

        Fit kept = Pool(sample, true, dataSets);
        Assert.Equal((status, 3, 1), Summary(kept));
        Expect.Near(each.Average(), kept[variance].Value, 1e-9);
        Assert.Contains("1 of 3 imputations gave an improper solution", kept.Warnings.Single());

        Fit dropped = Pool(sample, false, dataSets);
        Assert.Equal(("ok", 2, 1), Summary(dropped));
        Expect.Near(each[0], dropped[variance].Value, 1e-9);
    }

    [Fact]
    public void ADataSetWithoutASolutionIsLeftOutWithAWarning()
    {
        Sample sample = Draw(Study(Heywood));
        Fit pooled = Pool(sample, true, sample.Items, Scale(sample, 0, "b"), sample.Items);
        Assert.Equal(2, pooled[Term.Imputations].Value);
        Assert.Contains("1 of 3 imputations gave no solution", pooled.Warnings.Single());
    }

    [Theory]
    [InlineData("", false)]
    [InlineData("terms: ['*']", false)]
    [InlineData("terms: ['*imputations']", false)]
    [InlineData("terms: ['*', improper_imputations]", true)]
    public void TheCountOfImproperImputationsIsStoredOnlyByName(string terms, bool isStored)
    {
        BoundMethod method = Given.Condition(Study(Heywood, $"methods: [mi-norm]\n{terms}")).Methods[0];
        Assert.Contains(Term.Imputations, method.Terms);
        Assert.Equal(isStored, method.Terms.Contains(Term.ImproperImputations));
    }
}
