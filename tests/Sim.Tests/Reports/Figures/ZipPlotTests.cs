using Sim.Simulation.Conditions;
using Sim.Simulation.Store;
using Sim.Simulation.Summaries;

namespace Sim.Tests.Reports.Figures;

public class ZipPlotTests
{
    [Fact]
    public void TheZipPlotShowsTheCellOfLowestCoverageWithItsCoverage()
    {
        using var scratch = new Scratch();
        using RunFolder run = RunFolder.Open(scratch.Run(Scratch.SmallStudy, "run", "--reps", "150"));
        IntervalSample sample = Results.Load(run, new ConditionBuilder()).Summary.Notes.Intervals;
        var coverages = Scratch.Sim("export", run.Path, "--summary").Csv.With("term=Y~X", "measure=coverage");
        var cells = coverages.GroupBy(row => $"n={row["n"]};missing={row["missing"]}");
        var worst = cells.MinBy(cell => cell.Average(row => row.Number("value")));
        Assert.Equal(worst.Key, sample.Cell);
        Assert.Equal(3, sample.Methods.Count);
        Assert.Equal(
            worst.Select(row => row.Number("value")),
            sample.Methods.Select(method => (double)method.Covering / method.Lower.Length)
        );
        foreach (RankedIntervals method in sample.Methods)
        {
            for (int rank = 0; rank < method.Lower.Length; rank++)
            {
                bool covers = method.Lower[rank] <= sample.Truth && sample.Truth <= method.Upper[rank];
                Assert.Equal(rank < method.Covering, covers);
            }
        }
    }
}
