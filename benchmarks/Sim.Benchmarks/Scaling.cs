using Sim.Models.Input;
using Sim.Reports.Formats;
using Sim.Simulation.Conditions;
using Sim.Simulation.Store;

namespace Sim.Benchmarks;

/// <summary>How time and memory grow with workers, cases and replications.</summary>
internal static class Scaling
{
    private const int RoundCount = 3;

    /// <summary>
    /// The same cheap cells at two lengths, since memory depends on the rows and not on the work behind them.
    /// </summary>
    public static IEnumerable<Table> Memory()
    {
        OrderedDictionary<string, Cost> shortRun = CostsByCommand(replications: 5000);
        OrderedDictionary<string, Cost> longRun = CostsByCommand(replications: 50_000);
        List<Row> rows = [];
        foreach (string command in shortRun.Keys)
        {
            double small = shortRun[command].PeakMegabytes;
            double large = longRun[command].PeakMegabytes;
            rows.Add(Compared(command, small, large, large / small));
        }
        string[] columns = ["0.6 million rows, MB", "6 million rows, MB", "ratio"];
        return [Table.Plain(["command"], columns, rows) with { Title = "Peak resident memory" }];
    }

    private static Row Compared(string label, double first, double second, double ratio) =>
        new([label], [Field.Of(first, 1), Field.Of(second, 1), Field.Of(ratio, 2)]);

    public static Table ByWorkers()
    {
        string[] cell = ["savalei2017-tsml", "--where", "model=1;n=400;missing=0.15;mechanism=mcar", "--reps", "6000"];
        double one = Child.SimRun([.. cell, "--workers", "1"]).WallSeconds;
        double two = Child.SimRun([.. cell, "--workers", "2"]).WallSeconds;
        Row row = Compared("savalei2017-tsml, 6000 replications of one cell", one, two, one / two);
        return Table.Plain(["run"], ["1 worker, s", "2 workers, s", "speed-up"], [row]) with
        {
            Title = "Wall time by workers, start-up and summary included",
        };
    }

    public static Table ByCases(string[] studies)
    {
        List<Row> rows = [];
        foreach (Baseline baseline in Baseline.Chosen(studies))
        {
            (double Small, double Large)[] pairs =
            [
                .. Enumerable
                    .Range(0, RoundCount)
                    .Select(_ => (Milliseconds(baseline, 500), Milliseconds(baseline, 5000))),
            ];
            Field small = Field.Of(new Rounds(pairs.Select(pair => pair.Small)).Median, 1);
            Field large = Field.Of(new Rounds(pairs.Select(pair => pair.Large)).Median, 1);
            rows.Add(
                new Row(
                    [baseline.Study],
                    [small, large, .. new Rounds(pairs.Select(pair => pair.Large / pair.Small)).Fields(1)]
                )
            );
        }
        string[] columns = ["n = 500, ms", "n = 5000, ms", "ratio", "least", "most"];
        return Table.Plain(["study"], columns, rows) with { Title = "CPU per replication by cases, all methods" };
    }

    private static double Milliseconds(Baseline baseline, int cases)
    {
        Condition condition = InProcess.ConditionOf(baseline.Study, baseline.Cell, cases);
        return 1000 * InProcess.SecondsOf(condition, [.. condition.Methods]);
    }

    private static OrderedDictionary<string, Cost> CostsByCommand(int replications)
    {
        const string cells = "model=2;n=200;missing=0.05,0.15;mechanism=mcar,mar-linear";
        string[] request = ["--where", cells, "--methods", "acml", "--reps", Numbers.Whole(replications)];
        DirectoryInfo folder = Directory.CreateTempSubdirectory("sim-benchmark-");
        try
        {
            Cost run = Child.Sim(["run", "savalei2017-tsml", .. request, "--out", folder.FullName]);
            File.Delete(Path.Combine(folder.FullName, RunFolder.SummaryName));
            Cost summary = Child.Sim("export", folder.FullName, "--summary");
            Cost export = Child.Sim("export", folder.FullName, "--replications");
            DeleteLargerParts(folder);
            Cost resume = Child.Sim("resume", folder.FullName);
            return new()
            {
                ["run"] = run,
                ["resume"] = resume,
                ["summary"] = summary,
                ["export"] = export,
            };
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    /// <summary>The largest parts go, until at least half of the run is missing.</summary>
    private static void DeleteLargerParts(DirectoryInfo run)
    {
        FileInfo[] parts = [.. run.GetFiles("parts/*").OrderByDescending(part => part.Length)];
        int half = (parts.Length + 1) / 2;
        foreach (FileInfo part in parts[..half])
        {
            part.Delete();
        }
    }
}
