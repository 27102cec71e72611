using Sim.Estimators.Analyses;
using Sim.Numerics;
using Sim.Simulation.Conditions;
using Sim.Simulation.Studies;
using Sim.Simulation.Yaml;

namespace Sim.Tests.Simulation.Conditions;

public class ObjectionTests
{
    private const string Plain = """
        population: { kind: normal, n: 100, variables: [x, y, z], correlations: [{ within: [x, y, z], r: 0.5 }] }
        model: y ~ a*x + z
        methods: [fiml]
        """;

    private const string Cut = "population: { thresholds: [0] }\n";
    private const string Mplt = "population: { kind: mplt, n: 100, traits: { T: [x, y, z] }, steps: [0, 1] }\n";
    private const string Latent = "missingness: [{ kind: cutoff, items: y, given: x, rate: 0.25, strength: 0.8";

    [Theory]
    [InlineData("population: { thresholds: [0], means: 5 }", "'means' has no effect")]
    [InlineData("population: { thresholds: [0], variances: { x: 9 } }", "'variances' has no effect")]
    [InlineData("population: { correlations: [{ within: x, r: 0.2 }] }", "block 1")]
    [InlineData("factors: { rho: [0.1, 0.5] }", "nothing refers to the factor 'rho'")]
    [InlineData("factors: { s: { a: { n: 9, r: 1 }, b: { n: 8, r: 2 } } }\npopulation: { n: $s.n }", "value 'r'")]
    [InlineData("model: y ~ x\nauxiliary: z", "no method uses 'auxiliary'")]
    [InlineData("model: y ~ x\nauxiliary: z\nmethods: [fiml, tsml]", "'fiml' ignores")]
    [InlineData("scaling: { level: 0.1 }", "'level' has no effect")]
    [InlineData("scales: { S: sum(x) }", "does not use the scale 'S'")]
    [InlineData("methods: [{ kind: tw-ss-tw, midpoint: 2 }]", "'midpoint' has no effect")]
    [InlineData("methods: [{ kind: tw-e, components: 2 }]", "'components' has no effect")]
    [InlineData("missingness: [{ kind: mcar, items: y, rate: 0.1, together: true }]", "with one item")]
    [InlineData("missingness: [{ kind: block, items: y, rate: 0.1, tail: lower }]", "without 'given'")]
    [InlineData("missingness: [{ kind: block, items: y, rate: 0.4, given: x, cutoff: 1 }]", "about 0.159")]
    [InlineData("missingness: [{ kind: block, items: y, rate: 0.014 }]", "into 0.01")]
    [InlineData("missingness: [&m { kind: mcar, items: y, rate: 0.1 }, *m]", "also deletes 'y'")]
    [InlineData("missingness: [{ kind: cutoff, items: [x, y], given: x, rate: 0.1 }]", "can itself be missing")]
    [InlineData("model: y ~ z\n" + Latent + " }]", "which no method reads")]
    [InlineData(Cut + Latent + " }]", "not MAR for the analyst")]
    [InlineData(Mplt + Latent + " }]", "the rate is not attained")]
    [InlineData("tables: [{ targets: [a], measures: [ese_ratio] }]", "without a reference")]
    public void WhatHasNoEffectOrMisleadsDrawsOneWarning(string changes, string phrase)
    {
        string warning = Assert.Single(Changed(changes).Warnings);
        Assert.Contains(phrase, warning);
        Assert.StartsWith("changes.yaml, line ", warning);
    }

    [Theory]
    [InlineData("title: Nothing is amiss")]
    [InlineData("population: { thresholds: [0], means: 0 }")]
    [InlineData(Cut + Latent + ", given_as: underlying }]")]
    [InlineData(Cut + Latent + ", given_as: observed }]")]
    [InlineData(Cut + "missingness: [{ kind: block, items: y, given: x, rate: 0.2 }]")]
    public void WhatIsMeantDrawsNone(string changes) => Assert.Empty(Changed(changes).Warnings);

    [Theory]
    [InlineData("model: y1..y2 ~ x", "A range is not read here")]
    [InlineData("true_values: { 'y~*': 3 }", "takes no pattern")]
    [InlineData("factors: { m: { a: { kind: r, script: f.R } } }\nmethods: [$m]", "through a factor")]
    [InlineData("factors: { m: [y ~ a*x + z, y ~ x + a*z] }\nmodel: $m\nterms: [a]", "different parameters")]
    [InlineData(
        "population: { kind: model, n: 9, unit_variances: true, model: 'y ~ .1*x + .1*z + .1*w1; w1..w3 ~~ 2*w1..w3' }",
        "not a range"
    )]
    public void WhatWouldBeWrongIsRefused(string changes, string phrase) =>
        Expect.Fault(() => Changed(changes), phrase);

    [Theory]
    [InlineData("kind: cutoff, rate: 0.25, strength: 0.8", 0, 0.5)]
    [InlineData("kind: cutoff, rate: 0.6, strength: 0.8", 0.4, 0.8)]
    [InlineData("kind: block, rate: 0.2, cutoff: 0.9", 0, 0.4)]
    [InlineData("kind: quantile, chances: [0.1, 0.1, 0.1, 0.1, 0.1]", 0.1, 0.1)]
    [InlineData("kind: logistic, rate: 0.5, slopes: 1", 0.2689, 0.7311)]
    public void GivenTheObservedValueEachCategoryHasOneChance(string mechanism, double ofFirst, double ofSecond)
    {
        Study study = Changed(
            "population: { n: 100000, thresholds: [0] }\n"
                + $"missingness: [{{ {mechanism}, items: y, given: x, given_as: observed }}]"
        );
        Sample sample = new ConditionBuilder().Of(study.Grid.Cells[0]).Draw();
        Matrix complete = sample.OriginalItems;

        // MAR: within a category of x, the chance is the same whatever y was.
        foreach (var rows in Enumerable.Range(0, complete.Rows).GroupBy(i => (X: complete[i, 0], Y: complete[i, 1])))
        {
            double missing = rows.Average(i => double.IsNaN(sample.Items[i, 1]) ? 1.0 : 0);
            Expect.Near(rows.Key.X == 1 ? ofFirst : ofSecond, missing, 0.015);
        }
    }

    [Fact]
    public void ALabelStandsForItsTerm()
    {
        const string Named = """

            replications: 5
            terms: [NAME]
            groups: { slope: [NAME] }
            outliers: { terms: [NAME], above: 0.4 }
            true_values: { NAME: 2 }
            tables: [{ targets: [NAME], measures: [bias, outlier_rate, { measure: mean, target: slope }] }]
            """;
        using var scratch = new Scratch();
        string Tables(string name, string folder) =>
            Scratch.Sim("tables", scratch.Run(Plain + Named.Replace("NAME", name), folder)).Succeeded().Out;

        string byLabel = Tables("a", "label");
        Assert.Contains("-1.", byLabel);
        Assert.Equal(Tables("y~x", "term"), byLabel);
    }

    private static Study Changed(string changes)
    {
        MapNode tree = Given.Source(Plain).Tree;
        foreach (Entry entry in YamlReader.Parse(Given.Text(changes, "changes.yaml")).Entries)
        {
            Node value = entry.Value;
            if (tree[entry.Key] is MapNode old && value["kind"] is null)
            {
                value = value.Entries.Aggregate(old, (map, each) => map.With(each.Key, each.Value));
            }
            tree = tree.With(entry.Key, value);
        }
        return StudyCheck.Read(new StudySource("study", tree, null), new ConditionBuilder());
    }
}
