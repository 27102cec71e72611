using Sim.Models.Input;
using Sim.Reports.Tables;
using Sim.Simulation.Conditions;
using Sim.Simulation.Summaries;

namespace Sim.Benchmarks;

/// <summary>How time and memory grow with workers, cases and replications.</summary>
internal static class Scaling
{
    public static IEnumerable<Table> Run()
    {
        string[] cell = ["savalei2017-tsml", "--where", "model=1;n=400;missing=0.15;mechanism=mcar", "--reps", "6000"];
        (Cost one, Cost two) = (Child.SimRun([.. cell, "--workers", "1"]), Child.SimRun([.. cell, "--workers", "2"]));
        yield return Table.Plain(
            ["run"],
            ["1 worker, s", "2 workers, s", "speed-up"],
            [
                Compared(
                    "savalei2017-tsml, 6000 replications of one cell",
                    one.WallSeconds,
                    two.WallSeconds,
                    one.WallSeconds / two.WallSeconds
                ),
            ]
        ) with
        {
            Title = "Wall time by workers, start-up and summary included",
        };
        yield return Table.Plain(
            ["study"],
            ["n = 500, ms", "n = 5000, ms", "ratio"],
            AgainstR.Baselines.Select(ByCases)
        ) with
        {
            Title = "CPU per replication by cases, all methods",
        };
    }

    /// <summary>The same cheap cells at two lengths, since memory depends on the rows and not on the work behind them.</summary>
    public static IEnumerable<Table> Memory()
    {
        double[][] peaks = [.. ((int[])[5000, 50_000]).Select(PeaksAt)];
        string[] commands = ["run", "resume", "summary", "export"];
        yield return Table.Plain(
            ["command"],
            ["0.6 million rows, MB", "6 million rows, MB", "ratio"],
            commands.Select((command, i) => Compared(command, peaks[0][i], peaks[1][i], peaks[1][i] / peaks[0][i]))
        ) with
        {
            Title = "Peak resident memory",
        };
    }

    private static Row Compared(string label, double first, double second, double ratio) =>
        new([label], [Field.Of(first, 1), Field.Of(second, 1), Field.Of(ratio, 2)]);

    private static Row ByCases(Baseline baseline)
    {
        double Milliseconds(int cases)
        {
            Condition condition = InProcess.ConditionOf(baseline.Study, baseline.Cell, cases);
            return 1000 * InProcess.SecondsOf(condition, [.. condition.Methods]);
        }
        (double small, double large) = (Milliseconds(500), Milliseconds(5000));
        return Compared(baseline.Study, small, large, large / small);
    }

    private static double[] PeaksAt(int replications)
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("sim-benchmark-");
        try
        {
            Cost run = Child.Sim(
                "run",
                "savalei2017-tsml",
                "--where",
                "model=2;n=200;missing=0.05,0.15;mechanism=mcar,mar-linear",
                "--methods",
                "acml",
                "--reps",
                Numbers.Whole(replications),
                "--out",
                folder.FullName
            );
            File.Delete(Path.Combine(folder.FullName, SummaryFile.Name));
            (Cost summary, Cost export) = (
                Child.Sim("export", folder.FullName, "--summary"),
                Child.Sim("export", folder.FullName, "--replications")
            );

            // The largest parts go, until at least half of the run is missing.
            FileInfo[] parts = [.. folder.GetFiles("parts/*").OrderByDescending(part => part.Length)];
            Array.ForEach(parts[..((parts.Length + 1) / 2)], part => part.Delete());
            return
            [
                .. ((Cost[])[run, Child.Sim("resume", folder.FullName), summary, export]).Select(cost =>
                    cost.PeakMegabytes
                ),
            ];
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }
}
