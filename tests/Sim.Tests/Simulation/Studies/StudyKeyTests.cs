using Sim.Models.Input;
using Sim.Simulation.Conditions;
using Sim.Simulation.Studies;
using Sim.Simulation.Yaml;

namespace Sim.Tests.Simulation.Studies;

/// <summary>Goes through the study's own keys, so a key that is added without a case here fails.</summary>
public class StudyKeyTests
{
    private const string Plain = """
        replications: 12
        factors: { n: [10, 40] }
        population: { kind: normal, n: $n, variables: [x, y, z] }
        model: y ~ x
        methods: [ml, { kind: mi-norm, imputations: 2 }]
        missingness: { kind: mcar, items: y, rate: 0.5, where: { n: 40 } }
        outliers: { terms: [y~x], above: 0.3 }
        tables: { targets: [y~x], measures: { measure: mean } }
        """;

    /// <summary>Tested where they are read: by StudyFileTests, AnovaTests, ComparerTests and ReportTests.</summary>
    private static readonly string[] Elsewhere = ["extends", "description", "published", "figures", "tables.anova"];

    private static readonly Node Changes = YamlReader.Parse(
        Given.Text(
            """
            title: Another
            seed: 2
            factors: { n: [31, 40] }
            nested: { n: [] }
            exclude: { n: 10 }
            designs: { one: { replications: 3 } }
            common_random_numbers: n
            own_random_numbers: n
            outcomes: { large: est(y~x) > 0.1 }
            measures.quantiles: median
            replications: 3
            population: { kind: normal, n: $n, variables: [x, y], means: 1 }
            missingness: []
            scales: { S: sum(z) }
            model: y ~ x + z
            models: { one: y ~ x }
            compare: one-two
            defaults: growth
            std_lv: true
            ordered: x
            group: x
            group_equal: loadings
            group_partial: y~x
            fit_measures: true
            standardized: true
            fmi: true
            confidence: 0.5
            measures.alpha: 0.5
            auxiliary: z
            fitting.align_signs: sum
            fitting.stop_above: 0.001
            scaling.statistics: alpha
            scaling.lower_bound: 0.5
            scaling.level: 0.5
            outliers.terms: [y~~y]
            outliers.above: 9
            terms: [y~x]
            methods: [listwise]
            groups: { all: ["*"] }
            true_values: { y~x: 1 }
            usable.allow: outlier
            usable.first: 1
            measures.reference: ml
            measures.intervals: normal
            measures.se_ratio: mean
            measures.ese_divisor: n
            tables.id: other
            tables.title: Another
            tables.note: A note
            tables.where: { n: 10 }
            tables.methods: ml
            tables.targets: y~1
            tables.measures.measure: ese
            tables.measures.target: y~1
            tables.measures.value: $n
            tables.measures.label: average
            tables.measures.times: 100
            tables.measures.digits: 1
            tables.measures.guides: 1
            tables.measures.band: 0.1
            tables.rows: n
            tables.columns: n
            tables.panels: n
            tables.margins: method
            """
        )
    );

    [Fact]
    public void AKeyChangesTheOutputOrDrawsAnObjection()
    {
        MapNode plain = Given.Source(Plain).Tree;
        string usual = Output(plain);
        Assert.Contains("mi-norm", usual);
        Assert.All(StudyKeys.Study.SelectMany(key => Paths(key, "")), path =>
        {
            Assert.True(Changes[path] is not null, $"The key '{path}' needs a case.");
            Assert.NotEqual(usual, Output(With(plain, path, Changes[path])));
        });
    }

    private static IEnumerable<string> Paths(Key key, string prefix)
    {
        string path = prefix + key.Name;
        return Elsewhere.Contains(path) ? [] : key.Keys?.SelectMany(inner => Paths(inner, path + ".")) ?? [path];
    }

    private static MapNode With(MapNode map, string path, Node value) =>
        path.Split('.', 2) is [string outer, string inner]
            ? map.With(outer, With(map[outer] as MapNode ?? MapNode.Empty(default), inner, value))
            : map.With(path, value);

    private static string Output(MapNode study)
    {
        using var scratch = new Scratch();
        string file = scratch.Write("study.yaml", study.ToJson().ToJsonString());
        Study read = new Faults().Try(() => StudyCheck.Read(StudySource.Load(file), new ConditionBuilder()));
        if (read is null || read.Warnings.Count > 0)
        {
            return "objected to";
        }
        Scratch.Sim("run", file, "--out", scratch["run"]).Succeeded();
        string tables = Scratch.Sim("tables", scratch["run"]).Out;
        return read.Title + tables + Scratch.Sim("export", scratch["run"], "--summary").Succeeded().Out;
    }
}
