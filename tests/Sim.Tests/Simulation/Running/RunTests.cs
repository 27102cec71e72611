using static Sim.Tests.Support.Scratch;

namespace Sim.Tests.Simulation.Running;

/// <summary>A row depends on its address and on nothing else.</summary>
public sealed class RunTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void RowsAreTheSameForAnyNumberOfWorkers()
    {
        string rows = Rows(scratch.Run(SmallStudy, "one", "--workers", "1"));
        Assert.Equal(rows, Rows(scratch.Run(SmallStudy, "three", "--workers", "3")));
        Assert.NotEqual(rows, Rows(scratch.Run(SmallStudy, "other", "--seed", "8")));
        Assert.StartsWith(
            "n,missing,replication,method,term,estimate,se,status\n40,0.1,1,acml,Y~X,",
            Scratch.Sim("export", scratch["one"], "--replications").Out
        );
        Assert.StartsWith(
            "n,missing,method,term,measure,value,mcse,used\n",
            Scratch.Sim("export", scratch["one"], "--summary").Out
        );
    }

    [Fact]
    public void ARunBuiltInPiecesEqualsOneBuiltAtOnce()
    {
        scratch.Run(SmallStudy, "pieces", "--reps", "5", "--methods", "mi-pmm", "--where", "missing=0.3");
        scratch.Run(SmallStudy, "pieces", "--reps", "7", "--methods", "tsml,acml");
        (string pieces, string whole) = (scratch.Run(SmallStudy, "pieces"), scratch.Run(SmallStudy, "whole"));
        Assert.Equal(Rows(whole), Rows(pieces));
        Assert.Equal(Scratch.Sim("export", whole, "--summary").Out, Scratch.Sim("export", pieces, "--summary").Out);
    }

    [Fact]
    public void ReplayGivesTheStoredRowsAndTheDataThatGiveThem()
    {
        string run = scratch.Run(SmallStudy, "run");
        var stored = Scratch
            .Sim("export", run, "--replications")
            .Csv.With("n=80", "missing=0.30", "replication=9")
            .ToList();
        var replayed = Scratch
            .Sim(
                "replay",
                run,
                "--where",
                "n=80",
                "--where",
                "missing=0.3",
                "--rep",
                "9",
                "--format",
                "csv",
                "--data",
                scratch["data.csv"]
            )
            .Succeeded()
            .Csv;
        Assert.Equal(
            stored.Select(row => (row["method"], row["term"], row["estimate"], row["se"])),
            replayed.Select(row => (row["method"], row["term"], row["estimate"], row["se"]))
        );
        var fitted = Scratch.Sim(
            "fit",
            scratch["data.csv"],
            "--method",
            "tsml",
            "--format",
            "csv",
            "--model",
            scratch.Write("m.lav", "Y ~ X"),
            "--scales",
            scratch.Write("s.txt", "X = mean(x1..x3); Y = mean(y1..y3)")
        );
        Assert.Equal(
            stored.With("method=tsml").Select(row => row["estimate"]),
            fitted.Csv.Select(row => row["estimate"])
        );
        Scratch.Sim("replay", run, "--where", "n=80", "--rep", "1").Refused("2 cells match", "missing");
    }

    [Theory]
    [InlineData("rnu chen2020", "Did you mean 'run'?")]
    [InlineData("run chen2020 --rep 3", "Did you mean '--reps'?")]
    [InlineData("run chen2020 --reps 0", "whole number")]
    [InlineData("run chen202", "Did you mean 'chen2020'?")]
    [InlineData("run chen2020 --where n=51", "no level '51'")]
    [InlineData("run chen2020 --where n", "FACTOR=LEVEL")]
    [InlineData("run chen2020 --methods mi-pmm --where items=binary", "no cell")]
    [InlineData("run chen2020 --shard 4/3", "I/N")]
    [InlineData("run chen2020 --max-time soon", "90s")]
    [InlineData("run chen2020 --until-mcse bais=0.1", "Did you mean 'bias'?")]
    [InlineData("run chen2020 --until-mcse bias=0.1 --shard 1/2", "cannot go with --shard")]
    [InlineData("tables nowhere", "not a run folder")]
    [InlineData("tables nowhere --format pdf", "pdf")]
    [InlineData("fit nothing.csv --method ml", "no such file")]
    public void BadArgumentsGetAMessageAndStatusTwo(string line, string phrase) =>
        Scratch.Sim(line.Split(' ')).Refused(phrase);
}
