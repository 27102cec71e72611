using Sim.Reports.Formats;

namespace Sim.Benchmarks;

/// <summary>The wall time of three short commands, for builds that take turns. Each reads a run of its own.</summary>
internal static class StartUp
{
    private const int RoundCount = 11;
    private const string Case = "tests/Sim.Tests/Fixtures/reference/chen-continuous";

    /// <param name="builds">The programs. Without any, the launcher's.</param>
    public static IEnumerable<Table> Run(string[] builds)
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("sim-benchmark-");
        try
        {
            return [Measure(builds.Length > 0 ? builds : ["./sim"], folder.FullName)];
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static Table Measure(string[] builds, string folder)
    {
        List<(string Command, string Build, double Seconds)> times = [];
        for (int round = 0; round < RoundCount; round++)
        {
            foreach ((int number, string build) in builds.Index())
            {
                foreach (string[] command in Commands(Path.Combine(folder, $"{number}-{round}")))
                {
                    times.Add((command[0], build, Child.Timed([build, .. command]).WallSeconds));
                }
            }
        }
        IEnumerable<Row> rows =
            from time in times
            group time.Seconds by (time.Command, time.Build) into same
            select new Row([same.Key.Command, same.Key.Build], new Rounds(same).Fields(2));
        return Table.Plain(["command", "build"], ["seconds", "least", "most"], rows) with { Title = "Start-up" };
    }

    private static string[][] Commands(string run) =>
        [
            ["run", "chen2020", "--where", Baseline.Of("chen2020").Cell, "--reps", "2", "--out", run],
            ["tables", run],
            [
                "fit",
                $"{Case}/data.csv",
                "--scales",
                $"{Case}/scales.txt",
                "--model",
                $"{Case}/model.lav",
                "--method",
                "tsml",
            ],
        ];
}
