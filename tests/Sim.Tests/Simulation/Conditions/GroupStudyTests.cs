using Sim.Estimators.Analyses;
using Sim.Estimators.Fits;
using Sim.Models;
using Sim.Models.Data;
using Sim.Models.Syntax;
using Sim.Numerics;
using Sim.Simulation.Conditions;

namespace Sim.Tests.Simulation.Conditions;

public sealed class GroupStudyTests : IDisposable
{
    private const string Population = """
        population:
          kind: model
          n: 150
          unit_variances: true
          model: "F =~ 0.8*a + 0.8*b + c(0.8, 0.4)*c + 0.6*d; F ~ c(0, 0.5)*1"
          groups: [north, { name: south, n: 100 }]

        """;

    private const string Grouped = Population + "group: group\n";

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    private static Condition Large(string study) =>
        Given.Condition(study.Replace("n: 150", "n: 150000").Replace("n: 100 ", "n: 100000 "));

    [Fact]
    public void TheMomentsOfAllGroupsTogetherAreThoseOfTheirDraws()
    {
        Condition condition = Large(Population + "model: a ~ group\nmethods: [ml]");
        Moments drawn = Moments.Of(condition.Draw().Data.Values, new Workspace());

        Assert.Equal(["a", "b", "c", "d", "group"], condition.Population.Variables);
        Expect.Near(condition.Population.Moments.Mean.Dense(), drawn.Mean, 0.004);
        Expect.Near(condition.Population.Moments.Covariance.Dense(), drawn.Covariance, 0.005);
        Expect.Near(0.4, condition.Truth.Value[Term.Parse("a~group")], 1e-8);
    }

    [Fact]
    public void EachGroupHasItsOwnTrueValuesAndLabels()
    {
        Condition condition = Given.Condition(
            Grouped
                + """
                model: "F =~ a + b + c(u, v)*c + d; gap := u - v"
                group_equal: [loadings, intercepts]
                terms: [v, gap, F~1@south, "std[F=~c@*]"]
                methods: [ml]
                """
        );
        TrueValues truth = condition.Truth.Value;

        Assert.Equal(
            ["F=~c@south", "F~1@south", "gap", "std[F=~c@north]", "std[F=~c@south]"],
            condition.Methods[0].Terms.Select(term => term.Text)
        );
        Assert.Equal([0.5, 0.4, 0.5, 0.8, 0.4], condition.Methods[0].Terms.Select(term => Math.Round(truth[term], 6)));
    }

    [Fact]
    public void UnderAWrongModelTheTrueValuesWeighTheGroupsAsTheDataDo()
    {
        Condition condition = Large(
            Grouped + "model: F =~ a + b + c + d\ngroup_equal: loadings\nfit_measures: true\nmethods: [ml]"
        );
        Fit fit = condition.Methods[0].Apply(condition.Draw(), 1);

        Expect.Each(((string[])["F=~c@north", "rmsea", "cfi", "srmr"]).Select(Term.Parse), term =>
            Expect.Near(condition.Truth.Value[term], fit[term].Value, 0.005, term.Text)
        );
    }

    [Fact]
    public void AMechanismDeletesOnlyInItsGroupsAndByTheirOwnScores()
    {
        const string Missingness = """
            missingness:
              - { kind: cutoff, items: b, given: a, rate: 0.3, group: south }
              - { kind: mcar, items: c, rate: 0.1 }

            """;
        Sample sample = Large(Grouped + Missingness + "model: F =~ a + b + c + d\nmethods: [fiml]").Draw();
        double Rate(int group, string item) =>
            sample.Groups[group].Data.Column(item).Average(x => double.IsNaN(x) ? 1 : 0);

        Assert.Equal(0, Rate(0, "b"));
        Expect.Near(0.3, Rate(1, "b"), 0.006);
        Expect.Near(0.1, Rate(0, "c"), 0.004);
        Expect.Near(0.1, Rate(1, "c"), 0.004);
    }

    /// <summary>Without a constraint across them, the groups are separate analyses.</summary>
    [Theory]
    [InlineData("tsml")]
    [InlineData("figls")]
    [InlineData("tsml-robust")]
    [InlineData("pim")]
    [InlineData("acml")]
    [InlineData("fiml-aux")]
    [InlineData("si-reg")]
    [InlineData("wls")]
    public void AFreeModelGivesEachGroupWhatItWouldGetAlone(string method)
    {
        const string Model = "S ~ a; e ~ S";
        const string Scales = "S = sum(b, c, d)";
        string[] names = ["a", "b", "c", "d", "e"];
        Matrix values = Given.Data(500, 5, 0.1, 9);
        var groups = new CaseGroups(["one", "two"], [300, 200]);
        Fit together = Given.Fit(
            method,
            Model,
            new DataSet(new Schema(names) { Groups = groups }, values),
            scales: Scales
        );

        foreach ((string name, Matrix rows) in groups.Names.Zip(CaseGroups.Split(values, groups.Sizes)))
        {
            Fit alone = Given.Fit(method, Model, new DataSet(names, rows), scales: Scales);
            Expect.Each(alone.Terms.Where(term => term.Kind != TermKind.Named), term =>
            {
                Expect.Near(alone[term].Value, together[term.At(name)].Value, 1e-5, term.Text);

                // As in lavaan, least squares give a group its share of N - G cases, and not n - 1.
                double share = (double)alone.Cases.Value * (together.Cases.Value - 2) / together.Cases.Value;
                double ratio = method == "wls" ? (alone.Cases.Value - 1) / share : 1;
                Expect.Near(alone[term].Se * Math.Sqrt(ratio), together[term.At(name)].Se, 1e-5, term.Text);
            });
        }
    }

    [Fact]
    public void ResamplingStaysWithinTheGroups()
    {
        const string Study =
            Grouped + "model: F =~ a + b + c + d\ngroup_equal: [loadings, intercepts]\ngroup_partial: F=~c\n";
        Condition condition = Given.Condition(
            Study + "methods: [mlm, { kind: ml, intervals: percentile, bollen_stine: true }]"
        );
        Fit[] fits = [.. condition.Methods.Select(method => method.Apply(condition.Draw(), 1))];

        Expect.Near(fits[0][Term.ScaledPValue].Value, fits[1][Term.BollenStine].Value, 0.07);
        Expect.Near(1, fits[1][Term.Parse("F~1@south")].Se / fits[0][Term.Parse("F~1@south")].Se, 0.1);
    }

    [Fact]
    public void FactorsWithEqualLoadingsTurnInAllGroupsTogether()
    {
        const string Study = Grouped + "scales: { R: 'sum(reverse(a, 0, 0))' }\nmodel: F =~ R + b + d\nstd_lv: true\n";
        Condition condition = Given.Condition(
            Study
                + "group_equal: [loadings, intercepts]\nmissingness: { kind: mcar, items: b, rate: 0.2 }\nmethods: [fiml, mi-norm]"
        );

        Expect.Each(condition.Methods.Select(method => method.Apply(condition.Draw(), 1)), fit =>
        {
            Expect.Near(0.8, fit[Term.Parse("F=~R@south")].Value, 0.2);
            Expect.Near(-0.5, fit[Term.Parse("F~1@south")].Value, 0.35);
        });
    }

    [Theory]
    [InlineData(Population + "model: F =~ a + c(1, 2)*b + c\nmethods: [ml]", "there are no groups")]
    [InlineData(Grouped + "model: F =~ a + c(1, 2, 3)*b + c\nmethods: [ml]", "values for 3 groups, but there are 2")]
    [InlineData(Grouped + "model: F =~ a + b + c\ngroup_equal: loading\nmethods: [ml]", "Did you mean 'loadings'")]
    [InlineData(
        Grouped + "model: F =~ a + b + c\ngroup_equal: loadings\ngroup_partial: a~1\nmethods: [ml]",
        "not among the parameters that are equal"
    )]
    [InlineData(Population + "model: F =~ a + b + c\ngroup_equal: loadings\nmethods: [ml]", "need 'group'")]
    [InlineData(Grouped + "model: a ~ group\nmethods: [ml]", "constant within its groups")]
    [InlineData(Grouped + "model: a ~ b\nmethods: [ols]", "ols cannot go with groups")]
    [InlineData(
        Grouped + "model: a ~ b\nmissingness: { kind: mcar, items: a, rate: 0.1, group: west }\nmethods: [ml]",
        "cannot be 'west'"
    )]
    [InlineData(Grouped + "model: F =~ a + b + c; F ~ c(0, NA)*1\nmethods: [ml]", "not identified")]
    public void WhatCannotBeIsRefusedByName(string study, string phrase) =>
        Expect.Fault(() => Given.Study(study), phrase);

    [Fact]
    public void GroupsThatTheAnalysisIgnoresAreSaid()
    {
        Assert.Contains(
            "takes all groups together",
            Assert.Single(Given.Study(Population + "model: a ~ b\nmethods: [ml]").Warnings)
        );
        Assert.Empty(Given.Study(Population + "group: []\nmodel: a ~ b\nmethods: [ml]").Warnings);
    }

    [Fact]
    public void AFilesCasesWithoutAGroupAreNamedAndItsImputationsKeepTheirRows()
    {
        Matrix values = Given.Data(60, 2, 0, 1);
        string Line(int i) =>
            FormattableString.Invariant(
                $"{(i == 4 ? "" : i % 2 == 0 ? "low" : "high")},{values[i, 0] + 100 * (i % 2)},{(i % 5 == 4 ? "NA" : values[i, 1] + 100 * (i % 2))}"
            );
        string data = scratch.Write(
            "data.csv",
            string.Join('\n', ["site,x,y", .. Enumerable.Range(0, 60).Select(Line)])
        );
        Outputs fit = Scratch
            .Sim("fit", data, "--model", scratch.Write("m.lav", "y ~ x"), "--group", "site", "--method", "fiml")
            .Succeeded();
        var imputed = Scratch
            .Sim("impute", data, "--group", "site", "--method", "mi-pmm", "--no-original")
            .Succeeded()
            .Csv;

        Assert.Contains("1 in all, on lines 6", fit.Error);
        Assert.Contains("Groups: low (29), high (30).", fit.Out);
        Assert.Contains("Regressions, high:\ny~x@high", fit.Out);
        Assert.All(imputed.With(".id=5"), row => Assert.Equal("NA", row["y"]));
        Expect.Each(imputed.Where(row => row[".id"] != "5"), row =>
            Assert.Equal(row["site"] == "high", row.Number("y") > 50)
        );
    }
}
