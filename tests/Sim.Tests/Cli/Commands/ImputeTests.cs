namespace Sim.Tests.Cli.Commands;

public class ImputeTests
{
    [Fact]
    public void ImputeWritesMicesLongFormatWithTheImputationsThatFitPools()
    {
        const int cases = 30;
        using var scratch = new Scratch();
        string data = scratch.Write("data.csv", "id;a;b\n" + string.Concat(Enumerable.Range(1, cases).Select(Line)));
        string[] shared = [data, "--missing", "-9", "--method", "mi-pmm", "--imputations", "3", "--seed", "5"];
        Scratch.Sim(["impute", .. shared, "--out", scratch["long.csv"]]).Succeeded();
        string text = File.ReadAllText(scratch["long.csv"]);
        Assert.StartsWith(".imp,.id,id,a,b\n0,1,p1,1,2\n", text);

        var rows = Csv.Parse(text);
        Assert.Equal([6, 0, 0, 0], rows.GroupBy(row => row[".imp"]).Select(set => set.Count(row => row["a"] == "NA")));
        var completeCases = rows.GroupBy(row => row[".id"]).Where(copies => copies.First()["a"] != "NA");
        Expect.Each(completeCases, copies => Assert.Single(copies.DistinctBy(row => (row["id"], row["a"], row["b"]))));

        string model = scratch.Write("model.lav", "b ~ a");
        var pooled = Scratch.Sim(["fit", .. shared, "--model", model, "--format", "csv"]).Csv;
        double imputedMean = rows.Skip(cases).Average(row => row.Number("a"));
        Expect.Near(imputedMean, pooled.With("term=a~1").Single().Number("estimate"), 1e-12);
        Scratch.Sim("impute", data, "--method", "listwise").Refused("imputation method");
    }

    /// <summary>Every fifth case lacks a.</summary>
    private static string Line(int i)
    {
        int a = i % 5 == 0 ? -9 : i % 7;
        int b = i % 7 + i % 3;
        return $"p{i};{a};{b}\n";
    }
}
