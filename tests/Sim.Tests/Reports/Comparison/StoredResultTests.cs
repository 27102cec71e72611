using System.Text.RegularExpressions;
using Sim.Simulation.Conditions;
using Sim.Simulation.Grids;
using Sim.Simulation.Store;
using Sim.Simulation.Studies;
using Sim.Simulation.Summaries;

namespace Sim.Tests.Reports.Comparison;

/// <summary>What results/ shows is what its summaries give, and what the code still computes.</summary>
public sealed class StoredResultTests : IDisposable
{
    private readonly Scratch scratch = new();

    public static IEnumerable<object[]> AllStudies => BuiltIn.Studies.Select(study => new object[] { study });

    /// <summary>A study with a fitted constant is no result.</summary>
    public static IEnumerable<object[]> Studies => AllStudies.Where(study => study is not ["vanginkel2007-fitted"]);

    public void Dispose() => scratch.Dispose();

    private static string Stored(string study, string name = "") => Path.Combine(Scratch.Root, "results", study, name);

    private static Summary SummaryOf(RunFolder run) => Results.Load(run, new ConditionBuilder()).Summary;

    private static void HasText(string path, string text) =>
        Assert.True(File.ReadAllText(path) == text, $"{path} is out of date; see results/make.");

    [Theory]
    [MemberData(nameof(Studies))]
    public void StoredTablesVerdictsAndFiguresAreThoseOfTheStoredSummary(string study)
    {
        string run = Stored(study);
        HasText(Stored(study, "tables.md"), Scratch.Sim("tables", run, "--format", "md").Succeeded().Out);
        HasText(Stored(study, "tables.csv"), Scratch.Sim("tables", run, "--format", "csv", "--mcse").Out);
        HasText(Stored(study, "tables.tex"), Scratch.Sim("tables", run, "--format", "latex").Out);
        if (StudySource.Load(study).PublishedValues is string published)
        {
            HasText(Stored(study, "published.csv"), published);
            HasText(Stored(study, "comparison.md"), Scratch.Sim("compare", run, "--format", "md").Out);
            var verdicts = Scratch.Sim("compare", run, "--format", "csv").Succeeded().Csv;
            Expect.Each(verdicts, row => Assert.NotEqual("not-run", row["verdict"]));
            Expect.Each(verdicts, row => Assert.True(row["verdict"] != "differs" || row["reason"].Length > 0));
        }
        Scratch.Sim("report", run, "--out", scratch.Folder, "--figures", "svg").Succeeded();
        string[] stored = Directory.GetFiles(Stored(study, "figures"));
        string[] drawn = Directory.GetFiles(scratch["figures"]);
        Assert.NotEmpty(drawn);
        Assert.Equal(stored.Select(Path.GetFileName).Order(), drawn.Select(Path.GetFileName).Order());
        foreach (string figure in drawn)
        {
            HasText(Stored(study, $"figures/{Path.GetFileName(figure)}"), File.ReadAllText(figure));
        }
    }

    [Fact]
    public void TheReadmeHasTheSharesOfTheStoredRuns()
    {
        string table = Scratch.Sim("compare", Stored(""), "--format", "md").Succeeded().Out;
        HasText(Stored("agreement.md"), table);
        string readme = File.ReadAllText(Path.Combine(Scratch.Root, "README.md"));
        Expect.Each(Regex.Matches(table, @"\(\d+\.\d%\)"), share => Assert.Contains(share.Value, readme));
    }

    /// <summary><c>sim run</c> relies on this, and does not check a built-in study again.</summary>
    [Theory]
    [MemberData(nameof(AllStudies))]
    public void EveryCellOfABuiltInStudyPassesTheChecks(string study)
    {
        using var builder = new ConditionBuilder();
        Assert.NotEmpty(StudyCheck.Read(StudySource.Load(study), builder).Grid.Cells);
    }

    [Theory]
    [MemberData(nameof(Studies))]
    public void AStoredRunIsTheWholeOfItsStudyFile(string study)
    {
        using RunFolder run = RunFolder.Open(Stored(study));
        StudySource source = StudySource.Load(study);

        Grid grid = new Study(source).Grid;
        Compatibility.Check(run, grid, "the study file", "Make results/ again.");
        Assert.Equal(Plan.Of(grid, new Request()).Work, run.Plan.Work);

        Assert.Equal(source.Tree.Canonical, run.Study.Source.Tree.Canonical);
        Assert.Equal(run.Study.Published is not null, File.Exists(Stored(study, "comparison.md")));
        Assert.Equal(Plan.Of(run.Grid, new Request()).Size, SummaryOf(run).Notes.Done);
    }

    [Theory]
    [InlineData("chen2020", "model=8;n=100;missing=0.25;mechanism=strong-linear;items=continuous")]
    [InlineData("savalei2017-figls", "model=2;n=400;missing=0.05;mechanism=mar-linear")]
    [InlineData("vanginkel2007", "design=main;rho=0.24;n=300;missing=0.05;mechanism=nmar2;covariate=used")]
    [InlineData("cham2017", "sr2=0.05;n=500;missing=0.15;mechanism=mar;scenario=2")]
    public void AWholeCellRunAgainFromTheManifestGivesTheStoredSummary(string study, string cell)
    {
        Scratch.Sim("run", Stored(study), "--where", cell, "--out", scratch["again"]).Succeeded();
        using RunFolder again = RunFolder.Open(scratch["again"]);
        using RunFolder stored = RunFolder.Open(Stored(study));
        (string key, List<SummaryRow> rows) = SummaryOf(again).Cells.Single();
        List<SummaryRow> expected = SummaryOf(stored).Cells[key];

        // An archived summary lacks the measures that are newer than it.
        rows.RemoveAll(row => row.Measure.Split("_omitted")[0] is "mean_se" or "miss_below" or "miss_above");

        Assert.Contains(rows, row => row.Measure == "bias");
        Assert.Equal(
            expected.Select(row => (row.Method, row.Term, row.Measure, row.Used)),
            rows.Select(row => (row.Method, row.Term, row.Measure, row.Used))
        );

        // Another processor rounds differently.
        foreach ((SummaryRow before, SummaryRow now) in expected.Zip(rows))
        {
            double tolerance = 1e-6 * (1 + Math.Abs(before.Measured.Value));
            Expect.Near(before.Measured.Value, now.Measured.Value, tolerance, $"{before}");
        }
        Scratch.Sim("run", study, "--where", cell, "--out", Stored(study)).Refused("only its summary");
    }
}
