using System.Runtime.Intrinsics;
using Sim.Reports.Formats;
using Sim.Simulation.Conditions;
using Sim.Simulation.Grids;
using Sim.Simulation.Studies;

namespace Sim.Benchmarks;

/// <summary>Robust fits, the bootstrap, ordered items and groups, against lavaan: the fits alone, and whole runs.</summary>
internal static class Inference
{
    private const string StudyFile = "benchmarks/peers/inference.yaml";
    private const int RoundCount = 3;

    public static IEnumerable<Table> Run(string[] designs)
    {
        IEnumerable<Cell> cells = new Study(StudySource.Load(StudyFile)).Grid.Cells;
        IEnumerable<Row> rows = cells
            .Where(cell => designs.Length == 0 || designs.Contains(DesignOf(cell)))
            .Select(RowOf);
        string[] columns = ["lavaan, ms", "fit, ms", "ratio", "least", "most", "run, ms", "ratio", "least", "most"];
        string note = $"Medians of {RoundCount} rounds. A run includes start-up, data, storing and the summary.";
        string bits = Vector512.IsHardwareAccelerated ? "512" : "at most 256";
        return
        [
            Table.Plain(["design"], columns, rows) with
            {
                Title = $"CPU per replication, {bits} bits",
                Notes = [note],
            },
        ];
    }

    private static string DesignOf(Cell cell) => cell.At.Levels.Single().Level.Name;

    private static Row RowOf(Cell cell)
    {
        string design = DesignOf(cell);
        Condition condition = InProcess.ConditionOf(StudyFile, $"design={design}");
        List<double> theirs = [];
        List<double> fits = [];
        List<double> runs = [];
        for (int round = 0; round < RoundCount; round++)
        {
            theirs.Add(Child.CpuSeconds("inference.R", design).GetValueOrDefault(design, double.NaN));
            fits.Add(InProcess.SecondsOf(condition, [.. condition.Methods]));
            runs.Add(
                Child.SimRun(StudyFile, "--where", $"design={design}", "--workers", "1").CpuSeconds / cell.Replications
            );
        }
        Field[] Against(List<double> ours) =>
            [
                Field.Of(1000 * new Rounds(ours).Median, 2),
                .. new Rounds(theirs.Zip(ours, (inR, own) => inR / own)).Fields(0),
            ];
        return new Row([design], [Field.Of(1000 * new Rounds(theirs).Median, 0), .. Against(fits), .. Against(runs)]);
    }
}
