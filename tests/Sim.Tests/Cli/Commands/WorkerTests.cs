using Sim.Cli.Shell;
using Sim.Numerics;

namespace Sim.Tests.Cli.Commands;

public class WorkerTests
{
    /// <summary>The data are large enough for every step that can be shared to be so.</summary>
    [Theory]
    [InlineData("fit", "tsml")]
    [InlineData("impute", "mi-pmm", "--imputations", "3", "--set", "sweeps=1")]
    [InlineData("impute", "mni", "--imputations", "3", "--set", "steps=2")]
    public void ResultsDoNotDependOnTheNumberOfCores(string command, params string[] method)
    {
        using var scratch = new Scratch();
        Dense data = Given.Data(2500, 60, 0.12, 3).Dense();
        string header = string.Join(',', Enumerable.Range(1, 60).Select(j => $"x{j}"));
        IEnumerable<string> rows = data.EnumerateRows().Select(row => string.Join(',', row).Replace("NaN", "NA"));
        string[] args =
        [
            command,
            scratch.Write("data.csv", string.Join('\n', [header, .. rows])),
            .. (string[])["--scales", scratch.Write("scales.txt", "X = mean(x1..x30)\nY = mean(x31..x60)")],
            .. (string[])["--model", scratch.Write("model.lav", "Y ~ X"), "--method", .. method],
            .. command == "fit" ? (string[])["--format", "csv"] : [],
        ];

        string alone = Scratch.Sim([.. args, "--workers", "1"]).Succeeded().Out;

        Assert.True(alone == Scratch.Sim([.. args, "--workers", "3"]).Succeeded().Out, "the results differ");
    }

    [Fact]
    public void OnlyLongWorkShowsItsProgress()
    {
        using var error = new StringWriter { NewLine = "\n" };
        var terminal = new Terminal(TextWriter.Null, error);

        new FitProgress(terminal, TimeSpan.FromHours(1)).Report(new WorkDone("steps", 1, 9));
        new FitProgress(terminal, TimeSpan.Zero) { Method = "mni" }.Report(new WorkDone("steps", 2, 9));

        Assert.Equal("mni: 2 of 9 steps so far\n", error.ToString());
    }
}
