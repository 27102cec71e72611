using Sim.Reports.Formats;
using Sim.Simulation.Grids;
using Sim.Simulation.Studies;

namespace Sim.Benchmarks;

/// <summary>Whole runs of robust fits with their indices, and of the bootstrap, against lavaan's fits alone.</summary>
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
        Table table = Table.Plain(["design"], ["lavaan, ms", "sim, ms", "ratio", "least", "most"], rows);
        string note =
            $"Medians of {RoundCount} rounds, without AVX-512. Sim's time includes start-up, data, storing and the summary.";
        return [table with { Title = "CPU per replication", Notes = [note] }];
    }

    private static string DesignOf(Cell cell) => cell.At.Levels.Single().Level.Name;

    private static Row RowOf(Cell cell)
    {
        string design = DesignOf(cell);
        List<(double Theirs, double Ours)> pairs = [];
        for (int round = 0; round < RoundCount; round++)
        {
            double theirs = Child.CpuSeconds("inference.R", design).GetValueOrDefault(design, double.NaN);
            Cost ours = Child.SimRun(
                ["DOTNET_EnableAVX512=0"],
                [StudyFile, "--where", $"design={design}", "--workers", "1"]
            );
            pairs.Add((theirs, ours.CpuSeconds / cell.Replications));
        }
        return new Row(
            [design],
            [
                Field.Of(new Rounds(pairs.Select(pair => 1000 * pair.Theirs)).Median, 0),
                Field.Of(new Rounds(pairs.Select(pair => 1000 * pair.Ours)).Median, 2),
                .. new Rounds(pairs.Select(pair => pair.Theirs / pair.Ours)).Fields(0),
            ]
        );
    }
}
