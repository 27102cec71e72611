using System.Runtime.Intrinsics;
using Sim.Models.Input;
using Sim.Reports.Formats;
using Sim.Simulation.Conditions;

namespace Sim.Benchmarks;

/// <summary>CPU per replication of <c>sim</c> and of the R scripts in peers/, on one cell of each study.</summary>
internal static class AgainstR
{
    private const int Replications = 3000;
    private const int RoundCount = 3;

    /// <summary>Each round runs R and then Sim on every path, so that a busy spell of the machine meets both.</summary>
    public static IEnumerable<Table> Run(string[] studies)
    {
        string[] columns = ["R, ms", "sim, ms", "ratio", "least", "most", "sim, MB"];
        Table table = Table.Plain(["study", "bits"], columns, Baseline.Chosen(studies).SelectMany(WholeRuns));
        string note = $"Medians of {RoundCount} rounds, each a process of {Replications} replications with one worker.";
        return [table with { Title = "CPU per replication, whole runs", Notes = [note] }];
    }

    public static IEnumerable<Table> ByMethod(string[] studies)
    {
        Table table = Table.Plain(
            ["study", "method"],
            ["R, ms", "sim, ms", "ratio"],
            Baseline.Chosen(studies).SelectMany(Methods)
        );
        return [table with { Title = "CPU per fit, warm" }];
    }

    /// <summary>The seconds in R and in sim, as milliseconds, and their ratio.</summary>
    public static Field[] TimeFields(double theirs, double ours) =>
        [Field.Of(1000 * theirs, 0), Field.Of(1000 * ours, 3), Field.Of(theirs / ours, 0)];

    private static IEnumerable<(string Bits, string[] Settings)> Paths()
    {
        if (Vector512.IsHardwareAccelerated)
        {
            yield return ("512", []);
        }
        yield return (Vector256.IsHardwareAccelerated ? "256" : "128", ["DOTNET_EnableAVX512=0"]);
    }

    private static IEnumerable<Row> Methods(Baseline baseline)
    {
        var r = new TimesInR(baseline);
        Condition condition = InProcess.ConditionOf(baseline.Study, baseline.Cell);
        foreach (BoundMethod method in condition.Methods.Where(method => r.Covers(method.Id)))
        {
            double ours = InProcess.SecondsOf(condition, method);
            yield return new Row([baseline.Study, method.Id], TimeFields(r.SecondsOf([method.Id]), ours));
        }
    }

    private static IEnumerable<Row> WholeRuns(Baseline baseline)
    {
        Condition condition = InProcess.ConditionOf(baseline.Study, baseline.Cell);
        List<(string Bits, double InR, Cost Ours)> pairs = [];
        for (int round = 0; round < RoundCount; round++)
        {
            var r = new TimesInR(baseline);
            string[] methods = [.. condition.Methods.Select(method => method.Id).Where(r.Covers)];
            string[] size = ["--reps", Numbers.Whole(Replications), "--workers", "1"];
            string[] request =
            [
                baseline.Study,
                "--where",
                baseline.Cell,
                "--methods",
                string.Join(',', methods),
                .. size,
            ];
            foreach ((string bits, string[] settings) in Paths())
            {
                pairs.Add((bits, r.SecondsOf(methods), Child.SimRun(settings, request)));
            }
        }
        foreach (var path in pairs.GroupBy(pair => pair.Bits))
        {
            var theirs = new Rounds(path.Select(pair => 1000 * pair.InR));
            var ours = new Rounds(path.Select(pair => 1000 * pair.Ours.CpuSeconds / Replications));
            var ratios = new Rounds(path.Select(pair => Replications * pair.InR / pair.Ours.CpuSeconds));
            Field memory = Field.Of(path.Max(pair => pair.Ours.PeakMegabytes), 0);
            yield return new Row(
                [baseline.Study, path.Key],
                [Field.Of(theirs.Median, 0), Field.Of(ours.Median, 2), .. ratios.Fields(0), memory]
            );
        }
    }
}
