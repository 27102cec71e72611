using System.Text.Json.Nodes;
using Sim.Models.Input;

namespace Sim.Tests.Cli.Commands;

public sealed class FitTests : IDisposable
{
    private static readonly string Case = Scratch.Fixture("reference/chen-continuous");
    private readonly Scratch scratch = new();

    private static string[] Reference =>
        [
            Path.Combine(Case, "data.csv"),
            "--model",
            Path.Combine(Case, "model.lav"),
            "--scales",
            Path.Combine(Case, "scales.txt"),
        ];

    public void Dispose() => scratch.Dispose();

    /// <summary>Fits y ~ X, where X is the mean of a, b and c, after changing each row of sound data.</summary>
    private Outputs Fit(string method, Action<int, double[]> change, int cases = 60, params string[] more)
    {
        double[][] rows = Given.Data(cases, 5, 0, 1).Dense().ToRowArrays();
        rows.Index().ToList().ForEach(row => change(row.Index, row.Item));
        string data = scratch.Write(
            "data.csv",
            "a,b,c,y,z\n" + string.Concat(rows.Select(row => string.Join(',', row.Select(Numbers.Exact)) + "\n"))
        );
        return Scratch.Sim([
            "fit",
            data,
            "--model",
            scratch.Write("model.lav", "y ~ X"),
            "--scales",
            scratch.Write("scales.txt", "X = mean(a, b, c)"),
            "--method",
            method,
            .. more,
        ]);
    }

    [Fact]
    public void TheSummaryShowsCasesPatternsAndMethodsSideBySide()
    {
        string text = Scratch.Sim(["fit", .. Reference, "--method", "tsml", "--method", "listwise"]).Succeeded().Out;
        Assert.Contains("100 cases, 51 of them complete; 16 variables", text);
        Assert.Matches(@"Cases used +100 +51\n", text);
        Assert.Matches(@"Regressions:\nY~X +0\.593 +0\.080 +7\.419 +0\.000 +0\.436 +0\.750 +0\.686 +0\.089 ", text);
        JsonNode json = JsonNode.Parse(
            Scratch.Sim(["fit", .. Reference, "--method", "listwise", "--format", "json"]).Out
        );
        Expect.Near(0.686458, (double)json["fits"][0]["terms"][0]["estimate"], 1e-6);
    }

    [Fact]
    public void TroubleInTheDataIsNamed()
    {
        Fit("tsml", (_, row) => row[1] = 4).Refused("'b' is constant");
        Fit("mi-pmm", (_, row) => row[1] = double.NaN).Refused("'b' has no observed value");
        Fit("tsml", (i, row) => row[i % 2] = double.NaN).Refused("'a' and 'b' are never observed together");
        Fit("tsml", (_, row) => row[2] = row[0] - 2 * row[1]).Refused("'c' is collinear with 'a', 'b'");
        Fit("ml", (_, row) => row[3] = row[0] + row[1] + row[2]).Refused("'y' is collinear");
        Fit("tsml", (i, row) => row[i % 4] = i < 2 ? row[i % 4] : double.NaN, cases: 10)
            .Refused("too few complete rows: 2 for 4 variables");
        Fit("tsml", (_, _) => { }, 60, "--auxiliary", "zz").Refused("Did you mean 'z'?");
        Assert.Contains("warning: 'b' is constant", Fit("acml", (_, row) => row[1] = 4).Succeeded().Error);
    }

    [Theory]
    [InlineData("tsml")]
    [InlineData("mi-norm")]
    public void AnAuxiliaryVariableRemovesTheBiasThatItCauses(string method)
    {
        // z all but equals y and decides whether y is missing; the mean of y is 3.
        static void Delete(int i, double[] row) =>
            (row[4], row[3]) = (row[3] + Math.Sin(i) / 2, row[3] + Math.Sin(i) / 2 > 3.5 ? double.NaN : row[3]);
        double MeanOfY(params string[] more) =>
            Fit(method, Delete, 3000, ["--format", "csv", .. more])
                .Succeeded()
                .Csv.ToDictionary(row => row["term"], row => row.Number("estimate"))
                is var fit
                ? fit["y~1"] + fit["y~X"] * fit["X~1"]
                : 0;
        Assert.InRange(MeanOfY(), 1, 2.3);
        Expect.Near(3, MeanOfY("--auxiliary", "z"), 0.15);
    }

    [Fact]
    public void ImputeWritesMicesLongFormatWithTheImputationsThatFitPools()
    {
        string data = scratch.Write(
            "data.csv",
            "id;a;b\n"
                + string.Concat(
                    Enumerable.Range(1, 30).Select(i => $"p{i};{(i % 5 == 0 ? -9 : i % 7)};{i % 7 + i % 3}\n")
                )
        );
        string[] shared = [data, "--missing", "-9", "--method", "mi-pmm", "--imputations", "3", "--seed", "5"];
        Scratch.Sim(["impute", .. shared, "--out", scratch["long.csv"]]).Succeeded();
        Assert.StartsWith(".imp,.id,id,a,b\n0,1,p1,1,2\n", File.ReadAllText(scratch["long.csv"]));
        var rows = Csv.Parse(File.ReadAllText(scratch["long.csv"]));
        Assert.Equal([6, 0, 0, 0], rows.GroupBy(row => row[".imp"]).Select(set => set.Count(row => row["a"] == "NA")));
        Assert.All(rows.GroupBy(row => row[".id"]).Where(same => same.First()["a"] != "NA"), same =>
            Assert.Single(same.DistinctBy(row => (row["id"], row["a"], row["b"])))
        );
        var pooled = Scratch
            .Sim(["fit", .. shared, "--model", scratch.Write("model.lav", "b ~ a"), "--format", "csv"])
            .Csv;
        Expect.Near(
            rows.Skip(30).Average(row => row.Number("a")),
            pooled.With("term=a~1").Single().Number("estimate"),
            1e-12
        );
        Scratch.Sim("impute", data, "--method", "listwise").Refused("imputation method");
    }

    [LinuxFact]
    public void TheLocaleChangesNothing()
    {
        string[] fit = ["fit", .. Reference, "--method", "tsml,mi-norm"],
            run = ["run", scratch.Write("study.yaml", Scratch.SmallStudy), "--table", "main", "--out"];
        foreach (string locale in (string[])["de_DE.UTF-8", "tr_TR.UTF-8"])
        {
            using SimProcess fitting = new(fit, $"export LANG={locale} LC_MESSAGES={locale}"),
                running = new([.. run, scratch[locale]], $"export LANG={locale} LC_MESSAGES={locale}");
            Assert.Equal(Scratch.Sim(fit).Out, fitting.Finish().Out);
            Assert.Equal(Scratch.Sim([.. run, scratch["plain"]]).Out, running.Finish().Out);
        }
    }

    /// <summary>The program ignores the culture, but a user's own program that calls the library may not.</summary>
    [Theory]
    [InlineData("de-DE")]
    [InlineData("tr-TR")]
    public void NorDoesTheCultureOfTheCallingThread(string culture)
    {
        string All(string folder) =>
            Scratch
                .Sim(["fit", .. Reference, "--method", "tsml,mi-norm", "--set", "information=observed"])
                .Succeeded()
                .Out
            + Scratch.Rows(
                scratch.Run(File.ReadAllText(Scratch.Fixture("files/every-key.yaml")), folder, "--reps", "5")
            )
            + Scratch.Sim("tables", scratch[folder]).Succeeded().Out;
        (string expected, System.Globalization.CultureInfo usual) = (All("plain"), Thread.CurrentThread.CurrentCulture);
        Thread.CurrentThread.CurrentCulture = new(culture);
        string actual = All(culture);
        Thread.CurrentThread.CurrentCulture = usual;
        Assert.Equal(expected, actual);
    }
}
