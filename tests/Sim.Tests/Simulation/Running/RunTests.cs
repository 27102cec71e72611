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
        string pieces = scratch.Run(SmallStudy, "pieces");
        string whole = scratch.Run(SmallStudy, "whole");
        Assert.Equal(Rows(whole), Rows(pieces));
        Assert.Equal(Scratch.Sim("export", whole, "--summary").Out, Scratch.Sim("export", pieces, "--summary").Out);
    }

    [Fact]
    public void ReplayShowsWhereASearchThatFailedStopped()
    {
        string run = scratch.Run(
            """
            replications: 1
            population: { kind: model, n: 100, unit_variances: true, model: F =~ 0.3*a + 0.9*b + 0.9*c + 0.5*d }
            model: F =~ a + b + c + d
            fitting: { stop_above: 1.1 }
            true_values: { F=~b: 3 }
            methods: [ml]
            """,
            "stopped"
        );
        Assert.Equal("", Csv.Parse(Rows(run)).Single(row => row["term"] == "F=~b")["estimate"]);

        Outputs replay = Scratch.Sim("replay", run, "--rep", "1", "--format", "csv").Succeeded();

        var loading = replay.Csv.Single(row => row["term"] == "F=~b");
        Assert.Equal(("nonconverged", ""), (loading["status"], loading["se"]));
        Assert.True(loading.Number("estimate") > 1.1);
        Assert.Contains("where the search stopped", replay.Error);
    }

    [Fact]
    public void ReplayGivesTheStoredRowsAndTheDataThatGiveThem()
    {
        string run = scratch.Run(SmallStudy, "run");
        var all = Scratch.Sim("export", run, "--replications").Csv;
        var stored = all.With("n=80", "missing=0.30", "replication=9").ToList();
        string data = scratch["data.csv"];
        string[] address = ["--where", "n=80", "--where", "missing=0.3", "--rep", "9"];
        var replayed = Scratch.Sim(["replay", run, .. address, "--format", "csv", "--data", data]).Succeeded().Csv;
        Assert.Equal(
            stored.Select(row => (row["method"], row["term"], row["estimate"], row["se"])),
            replayed.Select(row => (row["method"], row["term"], row["estimate"], row["se"]))
        );

        string model = scratch.Write("m.lav", "Y ~ X");
        string scales = scratch.Write("s.txt", "X = mean(x1..x3); Y = mean(y1..y3)");
        var fitted = Scratch.Sim(
            "fit",
            data,
            "--method",
            "tsml",
            "--format",
            "csv",
            "--model",
            model,
            "--scales",
            scales
        );
        Assert.Equal(
            stored.With("method=tsml").Select(row => row["estimate"]),
            fitted.Csv.Select(row => row["estimate"])
        );
        Scratch.Sim("replay", run, "--where", "n=80", "--rep", "1").Refused("2 cells match", "missing");
    }
}
