using Sim.Simulation.Conditions;
using Sim.Simulation.Grids;
using Sim.Simulation.Studies;

namespace Sim.Tests.Simulation.Studies;

public class StudyFileTests
{
    private const string RestOfStudy = """

        population: { kind: normal, n: 30, variables: [x, y] }
        model: y ~ x
        methods: [ml, listwise]
        """;

    private static string[] Cells(string yaml) =>
        [.. Given.Study(yaml + RestOfStudy).Grid.Cells.Select(cell => cell.At.ToString())];

    [Theory]
    [InlineData("replications:", "replicatons:", "line 3", "Did you mean 'replications'?")]
    [InlineData("replications: 12", "replications: 1.5", "line 3", "whole number")]
    [InlineData("n: $n", "n: $m", "line 9", "no factor 'm'")]
    [InlineData("n: $n", "n: $n.size", "line 9", "no value 'size'")]
    [InlineData("[0.1, 0.30]", "[0.1, 30]", "line 6", "'rate' ($missing) must be a number from 0 to 1")]
    [InlineData("[0.1, 0.30]", "[0.1, 0.10]", "line 6", "twice")]
    [InlineData("[0.1, 0.30]", "[0.1, 0.9]", "line 14", "cannot be reached")]
    [InlineData("kind: normal", "kind: nromal", "line 8", "Did you mean 'normal'?")]
    [InlineData("given: x2", "given: x9", "line 14", "no variable 'x9'")]
    [InlineData("model: Y ~ X", "model: |\n  Y ~ X\n  Y ~ Z", "line 18", "no variable 'Z'")]
    [InlineData("tsml,", "tmsl,", "line 17", "Did you mean 'tsml'?")]
    [InlineData("tsml,", "acml,", "line 17", "listed twice")]
    [InlineData("imputations: 3", "imputatoins: 3", "line 17", "Did you mean 'imputations'?")]
    [InlineData("imputations: 3", "where: { n: 50 }", "line 17", "no level '50'")]
    [InlineData("[bias,", "[bais,", "line 19", "Did you mean 'bias'?")]
    [InlineData("[Y~X]", "[X~Y]", "line 19", "no method reports the term 'X~Y'")]
    [InlineData("seed: 7", "seed: 7\nseed: 8", "line 3", "given twice")]
    [InlineData("  n: [40, 80]", "\tn: [40, 80]", "line 5", "not valid YAML")]
    [InlineData("  n: [40, 80]", "  n: { a: $n }", "line 5", "circle")]
    [InlineData("  missing: [", "  method: [1]\n  missing: [", "line 6", "cannot be called 'method'")]
    public void AFaultIsNamedWithItsLineBeforeAnyWork(string good, string bad, string line, string phrase)
    {
        using var scratch = new Scratch();
        string study = scratch.Write("study.yaml", Scratch.SmallStudy.Replace(good, bad));
        Scratch.Sim("run", study, "--out", scratch["run"]).Refused($"study.yaml, {line}:", phrase);
        Assert.False(Directory.Exists(scratch["run"]));
    }

    [Fact]
    public void AllFaultsAreReportedAtOnce()
    {
        string faulty = Scratch
            .SmallStudy.Replace("title: A", "titel: A")
            .Replace("tsml,", "tmsl,")
            .Replace("x2, rate", "x9, rate")
            .Replace("[bias,", "[bais,")
            .Replace("Y ~ X", "Y ~ W");
        Expect.Fault(() => Given.Study(faulty), "'titel'", "'tmsl'", "'x9'", "'bais'", "'W'");
    }

    [Fact]
    public void FactorsNestAndCellsAreExcluded() =>
        Assert.Equal(
            ["a=none", "a=p;b=1", "a=q;b=1", "a=q;b=2"],
            Cells("factors: { a: [none, p, q], b: [1, 2] }\nnested: { b: { a: [p, q] } }\nexclude: [{ a: p, b: 2 }]")
        );

    [Fact]
    public void DesignsChooseTheirLevelsMethodsAndReplications()
    {
        const string Yaml = """
            factors: { a: [1, 2], b: [u, v] }
            designs:
              main: { factors: { b: u } }
              side: { factors: { a: [] }, methods: [ml], replications: 5 }
            """;
        Assert.Equal(["design=main;a=1;b=u", "design=main;a=2;b=u", "design=side;b=u", "design=side;b=v"], Cells(Yaml));
        IReadOnlyList<Cell> cells = Given.Study(Yaml + RestOfStudy).Grid.Cells;
        Assert.Equal([(2, 1000), (1, 5)], cells.Select(cell => (cell.Methods.Count, cell.Replications)).Distinct());
    }

    [Fact]
    public void AStudyExtendsAnotherSectionBySection()
    {
        using var scratch = new Scratch();
        scratch.Write("base.yaml", Scratch.SmallStudy);
        string file = scratch.Write("more.yaml", "extends: base.yaml\nfactors: { n: [500] }\nmethods: [acml]");
        var study = new Study(StudySource.Load(file));
        Assert.Equal(["n=500;missing=0.1", "n=500;missing=0.30"], study.Grid.Cells.Select(cell => cell.At.ToString()));
        Assert.Equal(["acml"], study.Grid.Methods);
        Expect.Fault(() => StudySource.Load(scratch.Write("loop.yaml", "extends: loop.yaml")), "circle");
    }

    [Theory]
    [InlineData("chen2020", 720, 2460)]
    [InlineData("savalei2017-tsml", 54, 216)]
    [InlineData("savalei2017-figls", 54, 108)]
    [InlineData("vanginkel2007", 155, 1219)]
    [InlineData("cham2017", 255, 1020)]
    [InlineData("vanginkel2007-fitted", 155, 1219)]
    [InlineData("vanginkel2007-inferred", 155, 1219)]
    public void ABuiltInStudyHasItsPublishedGrid(string id, int cells, int methodsInCells)
    {
        Study study = StudyCheck.Read(StudySource.Load(id), new ConditionBuilder());
        Grid grid = study.Grid;

        // chen2020 has means beside thresholds, and two mechanisms given a score before its cutting.
        Assert.True(study.Warnings.Count == (id == "chen2020" ? 3 : 0), string.Join('\n', study.Warnings));
        Assert.Equal(cells, grid.Cells.Count);
        Assert.Equal(methodsInCells, grid.Cells.Sum(cell => cell.Methods.Count));
    }
}
