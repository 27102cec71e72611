namespace Sim.Tests.Reports.Comparison;

public class ComparerTests
{
    private const string Paper = """
        table,measure,method,target,cell,value,digits,flag
        1,bias,tsml,Y~X,n=40;missing=0.3,0.02,2,
        1,bias,tsml,Y~X,n=40;missing=0.3,0.90,2,
        1,bias,acml,Y~X,n=40;missing=0.3,0.90,2,doubtful: a doubt
        1,bias,tsml,Y~X,n=40;missing=0.3,0.90,2,misprint: a slip
        1,bias,tsml,Y~X,missing=0.3,0.02,2,
        text,max_bias,,Y~X,n=40,0.02,2,
        2,good,acml,,n=40;missing=0.1,99,0,
        """;

    private const string Published = """
        published:
          file: paper.csv
          replications: 100
          measures: { good: { measure: usable_rate, times: 100 } }
          causes: [{ methods: [tsml], where: { n: 40 }, text: a cause }]
        """;

    [Fact]
    public void TheHeadlineCountsEveryJudgedValueAndSetsInferredReadingsBesideTheText()
    {
        using var scratch = new Scratch();
        scratch.Write("paper.csv", Paper);
        string text = scratch.Run(Scratch.SmallStudy + Published, "paper", "--where", "n=40");
        string other = Published.Replace("times: 100", "times: 300") + "\n  readings: inferred";
        string inferred = scratch.Run(Scratch.SmallStudy + other, "paper-inferred", "--where", "n=40");
        const string UnderText = "text, 3 of the 5 judged values agree (60.0%).";
        const string UnderInferred = "after seeing the printed values, 2 of the 5 judged values agree (40.0%).";

        Scratch.Sim("report", text, "--figures", "svg").Succeeded();
        string[] outputs =
        [
            .. from folder in (string[])[text, inferred, scratch.Folder]
            select Scratch.Sim("compare", folder, "--format", "md").Succeeded().Out,
            File.ReadAllText(Path.Combine(text, "report.html")),
        ];
        Assert.All(outputs, output => Assert.Contains(UnderText, output));
        Assert.All(outputs, output => Assert.Contains(UnderInferred, output));
    }

    [Fact]
    public void TheComparisonCombinesBothErrorsAndTheRounding()
    {
        using var scratch = new Scratch();
        scratch.Write("paper.csv", Paper);
        string run = scratch.Run(Scratch.SmallStudy + Published, "run", "--where", "n=40");
        var verdicts = Scratch.Sim("compare", run, "--format", "csv").Succeeded().Csv;
        var biases = Scratch.Sim("export", run, "--summary").Csv.With("term=Y~X", "measure=bias").ToList();

        // With 12 replications to the paper's 100, its variance is 0.12 of ours.
        var ours = biases.With("missing=0.30", "method=tsml").Single();
        double monteCarloVariance = Math.Pow(ours.Number("mcse"), 2) * 1.12;
        double roundingVariance = 0.0001 / 12;
        double z = (ours.Number("value") - 0.02) / Math.Sqrt(monteCarloVariance + roundingVariance);
        Expect.Near(z, verdicts[0].Number("z"), 1e-9);
        Assert.Equal(
            ["agrees ", "differs a cause", "differs a doubt", "misprint a slip", "not-run "],
            verdicts.Take(5).Select(row => $"{row["verdict"]} {row["reason"]}")
        );
        Assert.Equal(biases.Max(row => row.Number("value")), verdicts[5].Number("ours"));

        // 12 of our 12 fits are usable and 99 of the paper's 100, which is one percentage point fewer.
        double share = 111.0 / 112;
        double varianceOfPercentages = 1e4 * share * (1 - share) * (1.0 / 12 + 1.0 / 100);
        Expect.Near(1 / Math.Sqrt(varianceOfPercentages + 1.0 / 12), verdicts[6].Number("z"), 1e-9);
    }

    [Fact]
    public void ACountIsJudgedAsItsRateAtThePapersReplications()
    {
        const string Counts = """
            table,measure,method,target,cell,value,digits,flag
            1,usable,acml,,n=40;missing=0.1,99,0,
            1,good,acml,,n=40;missing=0.1,99,0,
            1,usable,acml,,missing=0.1,99,0,
            1,min_usable,acml,,missing=0.1,99,0,
            1,usable,acml,,n=40;missing=0.1,12,0,
            """;
        using var scratch = new Scratch();
        scratch.Write("paper.csv", Counts);
        scratch.Run(Scratch.SmallStudy + Published, "run");
        string run = scratch.Run(Scratch.SmallStudy + Published, "run", "--where", "n=80", "--reps", "15");
        var verdicts = Scratch.Sim("compare", run, "--format", "csv").Succeeded().Csv;
        Expect.Each(verdicts, row => Assert.Equal(100, row.Number("ours")));
        Expect.Near(verdicts[1].Number("z"), verdicts[0].Number("z"), 1e-9);
        Assert.Equal(["agrees", "agrees", "agrees", "agrees", "differs"], verdicts.Select(row => row["verdict"]));
        Assert.Contains("scaled", verdicts[0]["reason"]);
    }
}
