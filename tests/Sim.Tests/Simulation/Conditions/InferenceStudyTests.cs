using Sim.Estimators.Fits;
using Sim.Models.Syntax;
using Sim.Simulation;
using Sim.Simulation.Conditions;

namespace Sim.Tests.Simulation.Conditions;

/// <summary>Fit indices, standardized values, levels, products and named models in studies.</summary>
public sealed class InferenceStudyTests : IDisposable
{
    private const string TwoFactors = """
        replications: 30
        population:
          kind: model
          n: 150
          unit_variances: true
          model: "F =~ 0.8*a + 0.8*b + 0.5*c; G =~ 0.7*d + 0.7*e + 0.7*f; F ~~ 0.6*G"

        """;

    private const string Right = "model: 'F =~ a + b + c; G =~ d + e + f'\n";

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    private static TrueValues TruthOf(string study) => Given.Condition(study).Truth.Value;

    private static string[] Stored(string study) =>
        [.. Given.Condition(study).Methods[0].Terms.Select(term => term.Text)];

    private static double Measure(
        List<Dictionary<string, string>> summary,
        string method,
        string term,
        string measure
    ) => summary.Single(row => (row["method"], row["term"], row["measure"]) == (method, term, measure)).Number("value");

    private List<Dictionary<string, string>> Summary(string study, string name = "run") =>
        Scratch.Sim("export", scratch.Run(study, name), "--summary").Succeeded().Csv;

    [Fact]
    public void FurtherTermsAreStoredOnlyWhereAStudyNamesThem()
    {
        const string Study = TwoFactors + Right + "methods: [mlr]\n";

        Assert.DoesNotContain(Stored(Study + "terms: ['*']"), term => term.Contains('[') || term == "cfi");
        Assert.Equal(["cfi", "std[F~~G]"], Stored(Study + "terms: [cfi, 'std[G~~F]']"));
        Assert.Equal(["pvalue", "pvalue.scaled"], Stored(Study + "terms: [pvalue]"));
        Assert.Equal(6, Stored(Study + "terms: ['std[*=~*]']").Length);
        Assert.Contains("rmsea.robust", Stored(Study + "terms: [F=~b]\nfit_measures: true"));
    }

    [Fact]
    public void ADefinitionOrALabelWithTheNameOfAnIndexStaysTheUsers()
    {
        const string Model = "model: 'F =~ a + aic*b + c; G =~ d + e + f; cfi := 7*aic'\nmethods: [ml]\n";
        Condition condition = Given.Condition(TwoFactors + Model + "fit_measures: true");
        Fit fit = condition.Methods[0].Apply(condition.Draw(), 1);

        Assert.Equal(["F=~b", "cfi"], Stored(TwoFactors + Model + "terms: [aic, cfi]"));
        Expect.Near(7 * fit[Term.Parse("F=~b")].Value, fit[Term.Named("cfi")].Value, 1e-12);
        Expect.Near(7, condition.Truth.Value[Term.Named("cfi")], 1e-6);
    }

    [Fact]
    public void ARightModelHasPerfectIndicesAndThePopulationsStandardizedValues()
    {
        TrueValues truth = TruthOf(TwoFactors + Right + "methods: [ml]\nfit_measures: true\nstandardized: true");

        Assert.Equal(
            [1, 1, 0, 0, 0],
            ((string[])["cfi", "tli", "rmsea", "rmsea.robust", "srmr"]).Select(term => truth[Term.Parse(term)])
        );
        Expect.Near(0.5, truth[Term.Parse("std[F=~c]")], 1e-7);
        Expect.Near(0.6, truth[Term.Parse("std[F~~G]")], 1e-7);
        Expect.Near(0.49, truth[Term.Parse("r2[d]")], 1e-7);
    }

    [Fact]
    public void TheTrueIndicesOfAWrongModelAreThoseOfAHugeSample()
    {
        string study =
            TwoFactors.Replace("n: 150", "n: 400000")
            + "model: F =~ a + b + c + d + e + f\nmethods: [mlm]\nfit_measures: true";
        Condition condition = Given.Condition(study);
        Fit fit = condition.Methods[0].Apply(condition.Draw(), 1);

        Assert.InRange(condition.Truth.Value[ExtraTerms.Plain.Rmsea], 0.1, 0.2);
        Expect.Each(
            ((string[])["cfi", "tli", "rmsea", "srmr", "cfi.robust", "rmsea.robust"]).Select(Term.Parse),
            term => Expect.Near(condition.Truth.Value[term], fit[term].Value, 0.003, term.Text)
        );
    }

    /// <summary>The model leaves a product out and has another, and its parts are scales with errors.</summary>
    [Fact]
    public void TheTrueValuesOfProductsAreThoseOfAHugeSample()
    {
        Condition condition = Given.Condition(
            """
            population:
              kind: model
              n: 1000000
              unit_variances: true
              model: "X =~ 0.7*x1 + 0.8*x2; y ~ 0.3*X + 0.1*z + 0.2*X:z + 0.1*z:z; X ~~ 0.3*z; z ~ 0.5*1; x1 ~ 1*1"
            scales: { S: "mean(x1, reverse(x2, 1, 2), 3*z)" }
            model: y ~ S + x2 + S:x2 + S:S
            methods: [mlm]
            """
        );
        Fit fit = condition.Methods[0].Apply(condition.Draw(), 1);

        Expect.Each(fit.Terms.Where(term => fit[term].Se > 0), term =>
            Expect.Near(condition.Truth.Value[term], fit[term].Value, 4 * fit[term].Se, term.Text)
        );
    }

    [Fact]
    public void AProductOfCutVariablesNeedsGivenTrueValues()
    {
        const string Study =
            "population: { kind: normal, n: 50, variables: [x, y, z], thresholds: [0, 1] }\nmodel: y ~ x:z\nmethods: [ml]\n";

        Expect.Fault(() => Given.Study(Study), "'x:z'", "true_values");
        Assert.Empty(Given.Study(Study + "true_values: { 'y~x:z': 0 }").Warnings);
    }

    [Fact]
    public void CoverageAndRejectionFollowTheirLevels()
    {
        string study =
            TwoFactors.Replace("30", "1500")
            + Right
            + "terms: [F=~b, pvalue]\nconfidence: 0.7\nmeasures: { alpha: 0.2 }\nmethods: [ml]";
        var summary = Summary(study);

        Expect.Near(0.7, Measure(summary, "ml", "F=~b", "coverage"), 0.04);
        Expect.Near(0.2, Measure(summary, "ml", "", "rejection"), 0.04);
    }

    [Fact]
    public void AMethodRejectsAModelByItsOwnTest()
    {
        string study =
            TwoFactors.Replace("30", "300").Replace("n: 150", "n: 300\n  skewness: 3\n  kurtosis: 21")
            + Right
            + "terms: [pvalue]\nmethods: [ml, mlm]";
        var summary = Summary(study);

        Assert.True(Measure(summary, "ml", "", "rejection") > 0.14);
        Assert.True(Measure(summary, "mlm", "", "rejection") < 0.09);
        Assert.Equal(Measure(summary, "mlm", "pvalue.scaled", "rejection"), Measure(summary, "mlm", "", "rejection"));
    }

    [Fact]
    public void NestedModelsAreTestedAtTheirLevelAndWithPower()
    {
        const string Models = """
            missingness: { kind: mcar, items: [b, e], rate: 0.2 }
            models:
              free: "F =~ a + k*b + c; G =~ d + e + f"
              right: "F =~ a + k*b + c; G =~ d + m*e + m*f"
              wrong: "F =~ a + k*b + k*c; G =~ d + e + f"
            compare: [right-free, free-wrong]
            terms: [free::k, "*-*::pvalue*"]
            methods: [mlr, tsml, { kind: mi-norm, imputations: 10 }]
            """;
        var summary = Summary(TwoFactors.Replace("30", "400") + Models);

        foreach (
            (string method, string test) in ((string, string)[])
                [("mlr", "pvalue.scaled"), ("tsml", "pvalue"), ("mi-norm", "pvalue")]
        )
        {
            Expect.Near(0.05, Measure(summary, method, $"right-free::{test}", "rejection"), 0.035, method);
            Assert.True(Measure(summary, method, $"free-wrong::{test}", "rejection") > 0.6);
            Expect.Near(0, Measure(summary, method, "free::F=~b", "bias"), 0.05);
        }
    }

    [Fact]
    public void AMethodsOwnAuxiliaryVariablesTakeThePlaceOfTheStudys()
    {
        const string Study =
            TwoFactors + "missingness: { kind: cutoff, items: a, given: d, rate: 0.3 }\nmodel: a ~ b\n";
        Estimate[] Estimates(string more)
        {
            Condition condition = Given.Condition(Study + more);
            return condition.Methods[0].Apply(condition.Draw(), 1).Estimates;
        }

        Assert.Equal(
            Estimates("auxiliary: d\nmethods: [tsml]"),
            Estimates("auxiliary: e\nmethods: [{ kind: tsml, auxiliary: d }]")
        );
        Assert.Equal(Estimates("methods: [tsml]"), Estimates("auxiliary: e\nmethods: [{ kind: tsml, auxiliary: [] }]"));
        Assert.NotEqual(Estimates("methods: [tsml]"), Estimates("methods: [{ kind: tsml, auxiliary: d }]"));
    }

    [Theory]
    [InlineData("model: 'i =~ 1*a + 1*b + 1*c; s =~ 0*a + 1*b + 2*c'\nmethods: [ml]", "looks like a growth model")]
    [InlineData(
        Right + "methods: [mlm]\nmissingness: { kind: mcar, items: a, rate: 0.1 }",
        "deletes the incomplete cases"
    )]
    [InlineData(Right + "methods: [uls]", "'robust: true'")]
    [InlineData(Right + "methods: [fiml-aux]", "fiml-aux is fiml")]
    [InlineData(Right + "methods: [{ kind: ml, draws: 50 }]", "'draws' has no effect")]
    [InlineData(Right + "methods: [{ kind: ml, intervals: percentile }]\nconfidence: 0.9", "no 'rejection'")]
    [InlineData("model: a ~ b + b:c\nmethods: [mi-norm]", "pulls its slope toward 0")]
    [InlineData("model: a ~ b\nmethods: [ols]\nfit_measures: true", "ols: it gives no fit indices")]
    [InlineData(
        "models: { x: 'a ~ b + 0*c + 0*d', y: 'a ~ 0*b + c + d' }\ncompare: x-y\nmethods: [ml]",
        "seems not to be nested"
    )]
    public void WhatMayMisleadIsSaid(string keys, string phrase) =>
        Assert.Contains(phrase, Assert.Single(Given.Study(TwoFactors + keys).Warnings));

    [Theory]
    [InlineData(Right + "methods: [ols]", "ols cannot fit a factor")]
    [InlineData("model: a ~ k*b + k*c\nmethods: [ols]", "ols cannot fit equal parameters")]
    [InlineData("model: a ~ b:c\nmethods: [tsml]", "a two-stage method cannot take the product 'b:c'")]
    [InlineData("model: a ~ b:c\nmethods: [pim]", "pim cannot take the product")]
    [InlineData("model: 'b:c ~ a'\nmethods: [ml]", "cannot be an outcome")]
    [InlineData(Right + "methods: [{ kind: mni, bollen_stine: true }]", "mni cannot go with the Bollen-Stine test")]
    [InlineData(Right + "methods: [{ kind: ml, intervals: monte-carlo }]", "for defined parameters")]
    [InlineData(
        Right + "methods: [{ kind: fiml, estimator: mlr, information: expected }]",
        "cannot go with the estimator mlr"
    )]
    [InlineData(Right + "methods: [{ kind: mi-pmm, estimator: gls }]", "cannot be 'gls'")]
    [InlineData(Right + "methods: [ml]\ntables: { targets: cfi, measures: mean }", "only where 'terms' names it")]
    [InlineData(Right + "methods: [ml]\nconfidence: 95", "from 0.5 to 0.9999")]
    [InlineData("models: { x: a ~ b, y: a ~ b + c }\nmethods: [ml]", "only one has 'c'")]
    [InlineData("models: { x: a ~ b, y: b ~ a }\ncompare: x-y\nmethods: [ml]", "the same degrees of freedom")]
    [InlineData("models: { x: a ~ b, y: a ~ 0*b }\ncompare: x-z\nmethods: [ml]", "no model 'z'")]
    public void WhatIsNotSupportedIsRefusedByName(string keys, string phrase) =>
        Expect.Fault(() => Given.Study(TwoFactors + keys), phrase);

    /// <summary>A program may have registered the id before it was built in.</summary>
    [Fact]
    public void AProgramsOwnMethodKeepsItsIdAndItsRows()
    {
        const string Study = TwoFactors + "model: a ~ b\nmethods: [ols]";
        var runner = new StudyRunner { Workers = 1 }.Register("ols", new BuiltInEstimator("ml", "a ~ b"));
        string file = scratch.Write("own.yaml", Study);
        runner.Run(file, scratch["own"], replications: 5);

        Assert.Contains(runner.Run(file, scratch["own"], replications: 8), row => row is { Term: "logl", Used: 8 });
        Scratch.Sim("run", file, "--out", scratch["own"]).Refused("a program had registered");
    }
}
