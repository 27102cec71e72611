using static Sim.Tests.Support.Scratch;

namespace Sim.Tests.Simulation.Running;

public sealed class GoalTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void AGoalAddsBlocksUntilTheErrorIsSmallEnoughOrTheCapIsReached()
    {
        string[] goal = ["--until-mcse", "bias:Y~X=0.017", "--block", "10", "--max-reps", "65"];
        Assert.Contains("the cap on replications", Run("run", goal).Succeeded().Error);
        Dictionary<string, int> reached = Replications("run");
        Assert.Equal(65, reached["40;0.30"]);
        int stop = reached["80;0.1"];
        Assert.Equal(2, stop % 10);
        Assert.InRange(0.017, LargestError(stop), LargestError(stop - 10));

        // Cut short at once and then resumed, it reaches the same rows.
        Assert.Equal(130, Run("cut", ["--max-time", "0.001", .. goal]).Status);
        Scratch.Sim("resume", scratch["cut"]).Succeeded();
        Assert.Equal(Rows(scratch["run"]), Rows(scratch["cut"]));
        Run("run", "--until-mcse", "bias:Y~Z=0.1").Refused("'Y~Z'");
    }

    private Outputs Run(string folder, params string[] args) =>
        Scratch.Sim(["run", scratch.Write("study.yaml", SmallStudy), "--out", scratch[folder], .. args]);

    private Dictionary<string, int> Replications(string folder)
    {
        var rows = Scratch.Sim("export", scratch[folder], "--replications").Csv;
        var cells = rows.GroupBy(row => $"{row["n"]};{row["missing"]}");
        return cells.ToDictionary(cell => cell.Key, cell => (int)cell.Max(row => row.Number("replication")));
    }

    private double LargestError(int replications)
    {
        string run = scratch.Run(SmallStudy, $"first{replications}", "--reps", $"{replications}");
        var summary = Scratch.Sim("export", run, "--summary").Csv;
        return summary.With("n=80", "missing=0.1", "term=Y~X", "measure=bias").Max(row => row.Number("mcse"));
    }

    [Fact]
    public void AGoalCanNameItsTermByALabel()
    {
        using var folder = new Scratch();
        string labelled = Scratch.SmallStudy.Replace("model: Y ~ X", "model: Y ~ b*X");
        string Rows(string name, string target) =>
            Scratch.Rows(folder.Run(labelled, name, "--until-mcse", $"bias:{target}=0.03", "--block", "5"));

        string byLabel = Rows("label", "b");

        Assert.Equal(Rows("term", "Y~X"), byLabel);
        Assert.InRange(Csv.Parse(byLabel).Max(row => row.Number("replication")), 13, 119);
    }
}
