using System.Globalization;
using Sim.Reports.Formats;
using Sim.Reports.Tables;

namespace Sim.Tests.Reports.Tables;

public class TableTests
{
    private static readonly Table Sample = new(
        ["n", "method"],
        [
            ["0.1", "bias"],
            ["0.1", "a_b"],
            ["mean", "bias"],
        ],
        [
            new Panel(
                ["=1+1"],
                [
                    new Row(["50", "<b>|&"], [Field.Of(-0.1234, 2), Field.Of(-0.001, 2), Field.Of(double.NaN, 2)]),
                    new Row(["50", "\\x%"], [Field.Of(1234.5, 1), Field.Of(2, 0), Field.Of(3, 0)]),
                ]
            ),
        ]
    )
    {
        Id = "2",
        Title = "Table 2. 5% of Y~X",
        PanelDimensions = ["kind"],
        ColumnDimensions = ["missing", "measure"],
        Notes = ["A note."],
    };

    [Theory]
    [InlineData("text", "de-DE")]
    [InlineData("md", "tr-TR")]
    [InlineData("csv", "de-DE")]
    [InlineData("latex", "sv-SE")]
    public void EachFormatEqualsItsApprovedFileUnderAnyCulture(string format, string culture)
    {
        using var output = new StringWriter();
        CultureInfo usual = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = new CultureInfo(culture);
        TableFormats.Write([Sample], format, output);
        CultureInfo.CurrentCulture = usual;
        Assert.Equal(File.ReadAllText(Scratch.Fixture($"approved/table.{format}")), output.ToString());
    }

    [Fact]
    public void AnAverageOverCellsThatWereNotAllRunIsMarked()
    {
        using var scratch = new Scratch();
        string text = Scratch.Sim("tables", scratch.Run(Scratch.SmallStudy, "run", "--where", "n=40")).Succeeded().Out;
        Assert.Matches(@"\n40 +-?0\.\d{3} ", text);
        Assert.Matches(@"\nmean +-?0\.\d{3}\*", text);
        Assert.DoesNotContain("\n80", text);
    }

    [Fact]
    public void TheComparisonCombinesBothErrorsAndTheRounding()
    {
        using var scratch = new Scratch();
        scratch.Write(
            "paper.csv",
            """
            table,measure,method,target,cell,value,digits,flag
            1,bias,tsml,Y~X,n=40;missing=0.3,0.02,2,
            1,bias,tsml,Y~X,n=40;missing=0.3,0.90,2,
            1,bias,acml,Y~X,n=40;missing=0.3,0.90,2,doubtful: a doubt
            1,bias,tsml,Y~X,n=40;missing=0.3,0.90,2,misprint: a slip
            1,bias,tsml,Y~X,missing=0.3,0.02,2,
            text,max_bias,,Y~X,n=40,0.02,2,
            2,good,acml,,n=40;missing=0.1,99,0,
            """
        );
        string run = scratch.Run(
            Scratch.SmallStudy
                + """
                published:
                  file: paper.csv
                  replications: 100
                  measures: { good: { measure: usable_rate, times: 100 } }
                  causes: [{ methods: [tsml], where: { n: 40 }, text: a cause }]
                """,
            "run",
            "--where",
            "n=40"
        );
        var verdicts = Scratch.Sim("compare", run, "--format", "csv").Succeeded().Csv;
        var biases = Scratch.Sim("export", run, "--summary").Csv.With("term=Y~X", "measure=bias").ToList();
        var ours = biases.With("missing=0.30", "method=tsml").Single();
        Expect.Near(
            (ours.Number("value") - 0.02) / Math.Sqrt(Math.Pow(ours.Number("mcse"), 2) * 1.12 + 0.0001 / 12),
            verdicts[0].Number("z"),
            1e-9
        );
        Assert.Equal(
            ["agrees ", "differs a cause", "differs a doubt", "misprint a slip", "not-run "],
            verdicts.Take(5).Select(row => $"{row["verdict"]} {row["reason"]}")
        );
        Assert.Equal(biases.Max(row => row.Number("value")), verdicts[5].Number("ours"));
        Expect.Near(
            1 / Math.Sqrt(1e4 * (111.0 / 112) * (1.0 / 112) * (1.0 / 12 + 0.01) + 1.0 / 12),
            verdicts[6].Number("z"),
            1e-9
        );
    }
}
