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
        foreach ((int i, double[] row) in rows.Index())
        {
            change(i, row);
        }
        IEnumerable<string> lines = rows.Select(row => string.Join(',', row.Select(Numbers.Exact)) + "\n");
        string data = scratch.Write("data.csv", "a,b,c,y,z\n" + string.Concat(lines));
        string model = scratch.Write("model.lav", "y ~ X");
        string scales = scratch.Write("scales.txt", "X = mean(a, b, c)");
        return Scratch.Sim(["fit", data, "--model", model, "--scales", scales, "--method", method, .. more]);
    }

    [Fact]
    public void TheSummaryShowsCasesPatternsAndMethodsSideBySide()
    {
        string text = Scratch.Sim(["fit", .. Reference, "--method", "tsml", "--method", "listwise"]).Succeeded().Out;
        Assert.Contains("100 cases, 51 of them complete; 16 variables", text);
        Assert.Matches(@"Cases used +100 +51\n", text);
        Assert.Matches(
            @"Regressions:\nY~X +0\.593 +0\.080 +7\.419 +0\.000 +0\.436 +0\.750 +0\.\d{3} +0\.686 +0\.089 ",
            text
        );
        Outputs listwise = Scratch.Sim(["fit", .. Reference, "--method", "listwise", "--format", "json"]);
        JsonNode json = JsonNode.Parse(listwise.Out);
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
        static void Delete(int i, double[] row)
        {
            const int y = 3;
            const int z = 4;
            row[z] = row[y] + Math.Sin(i) / 2;
            if (row[z] > 3.5)
            {
                row[y] = double.NaN;
            }
        }
        double MeanOfY(params string[] more)
        {
            var rows = Fit(method, Delete, 3000, ["--format", "csv", .. more]).Succeeded().Csv;
            var estimates = rows.ToDictionary(row => row["term"], row => row.Number("estimate"));
            return estimates["y~1"] + estimates["y~X"] * estimates["X~1"];
        }
        Assert.InRange(MeanOfY(), 1, 2.3);
        Expect.Near(3, MeanOfY("--auxiliary", "z"), 0.15);
    }

    [LinuxFact]
    public void TheLocaleChangesNothing()
    {
        string[] fit = ["fit", .. Reference, "--method", "tsml,mi-norm"];
        string[] run = ["run", scratch.Write("study.yaml", Scratch.SmallStudy), "--table", "main", "--out"];
        string[] locales = ["de_DE.UTF-8", "tr_TR.UTF-8"];
        foreach (string locale in locales)
        {
            string export = $"export LANG={locale} LC_MESSAGES={locale}";
            using var fitting = new SimProcess(fit, export);
            using var running = new SimProcess([.. run, scratch[locale]], export);
            Assert.Equal(Scratch.Sim(fit).Succeeded().Out, fitting.Finish().Succeeded().Out);
            string table = Scratch.Sim([.. run, scratch["plain"]]).Succeeded().Out;
            Assert.Matches(@"0\.\d{3}", table);
            Assert.Equal(table, running.Finish().Succeeded().Out);
        }
    }

    /// <summary>The program ignores the culture, but a user's own program that calls the library may not.</summary>
    [Theory]
    [InlineData("de-DE")]
    [InlineData("tr-TR")]
    public void NorDoesTheCultureOfTheCallingThread(string culture)
    {
        string All(string folder)
        {
            string[] fit = ["fit", .. Reference, "--method", "tsml,mi-norm", "--set", "information=observed"];
            string fits = Scratch.Sim(fit).Succeeded().Out;
            string study = File.ReadAllText(Scratch.Fixture("files/every-key.yaml"));
            string run = scratch.Run(study, folder, "--reps", "5");
            return fits + Scratch.Rows(run) + Scratch.Sim("tables", run).Succeeded().Out;
        }

        string expected = All("plain");
        using var scope = new CultureScope(culture);
        Assert.Equal(expected, All(culture));
    }
}
