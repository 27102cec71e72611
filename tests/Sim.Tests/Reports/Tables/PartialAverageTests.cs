namespace Sim.Tests.Reports.Tables;

public sealed class PartialAverageTests : IDisposable
{
    /// <summary>ml fails wherever values are missing, and the intercept has no relative bias.</summary>
    private const string StudyText = """
        replications: 12
        factors: { rate: [0, 0.3] }
        population: { kind: model, n: 100, unit_variances: true, model: y ~ 0.5*x }
        missingness: [{ kind: mcar, items: y, rate: $rate }]
        model: y ~ x
        groups: { paths: [y~x, y~1] }
        methods: [ml, listwise]
        tables:
          - { id: cells, targets: [y~x], measures: [bias], rows: [method] }
          - { id: terms, methods: [listwise], targets: [paths], measures: [relative_bias], rows: [method] }
          - { id: whole, methods: [listwise], targets: [paths], measures: [bias], rows: [method] }
        figures: [{ id: 1, targets: [paths], measures: [relative_bias], x: rate }]
        published: { file: paper.csv }
        """;

    private const string Paper = """
        table,measure,method,target,cell,value,digits,flag
        1,bias,ml,y~x,,0,1,
        1,relative_bias,listwise,paths,rate=0,0,1,
        1,max_bias,ml,y~x,,0,1,
        1,bias,listwise,paths,,0,1,
        """;

    private readonly Scratch scratch = new();
    private readonly string run;

    public PartialAverageTests()
    {
        scratch.Write("paper.csv", Paper);
        run = scratch.Run(StudyText, "run");
    }

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("text")]
    [InlineData("md")]
    [InlineData("latex")]
    public void APrintedTableMarksAnAverageOverSomeCellsOrTerms(string format)
    {
        const string Marked = @"\d\\?\*[^*]";
        Assert.Matches(Marked, Table("cells", format).Out);
        Assert.Matches(Marked, Table("terms", format).Out);
        Assert.Contains("An average over only", Table("terms", format).Out);
        Assert.DoesNotMatch(Marked, Table("whole", format).Out);
    }

    [Fact]
    public void CsvKeepsItsNumbersAndNamesTheEntriesInAWarning()
    {
        Outputs cells = Table("cells", "csv");
        Expect.Each(cells.Csv, row => Assert.InRange(row.Number(row.Keys.Last()), -1, 1));
        Assert.Matches(@"warning: Table cells: .*\[method=ml", cells.Error);
        Assert.DoesNotContain("listwise", cells.Error);
        Assert.Contains("[method=listwise", Table("terms", "csv").Error);
        Assert.Empty(Table("whole", "csv").Error);
    }

    [Fact]
    public void TheReportAndTheFileOfAFigureHaveTheMark()
    {
        Scratch.Sim("report", run).Succeeded();
        Assert.Matches(@"\d\*</td>", File.ReadAllText(scratch["run/report.html"]));
        Assert.Contains("* partial average", File.ReadAllText(scratch["run/figures/figure-1.svg"]));
    }

    [Fact]
    public void TheSummaryCountsTheTermsThatAGroupLeavesOut()
    {
        var rows = Scratch.Sim("export", run, "--summary").Csv.With("rate=0", "method=ml", "term=paths");
        var mark = Assert.Single(rows, row => row["measure"].EndsWith("_omitted_terms", StringComparison.Ordinal));
        Assert.Equal(("relative_bias_omitted_terms", "1"), (mark["measure"], mark["value"]));
    }

    [Fact]
    public void TheComparisonSaysWhichValuesArePartial()
    {
        Outputs compared = Scratch.Sim("compare", run, "--format", "csv").Succeeded();
        Assert.Equal(["not-run", "not-run", "agrees", "agrees"], compared.Csv.Select(row => row["verdict"]));
        Assert.Equal([true, true, true, false], compared.Csv.Select(row => row["reason"].Contains("only some")));
        Assert.Contains("[1, max_bias, ml, y~x]", compared.Error);
    }

    [Fact]
    public void OtherNumbersOfReplicationsThanTheStudysAreToldOf()
    {
        scratch.Run(StudyText, "run", "--where", "rate=0", "--reps", "15");
        const string Told = "rest on 12 to 15 replications of a cell, and the study asks for 12";
        Assert.Contains(Told, Table("whole", "text").Error);
        Scratch.Sim("report", run).Succeeded();
        Assert.Contains(Told, File.ReadAllText(scratch["run/report.html"]));
    }

    private Outputs Table(string id, string format) =>
        Scratch.Sim("tables", run, "--table", id, "--format", format).Succeeded();
}
