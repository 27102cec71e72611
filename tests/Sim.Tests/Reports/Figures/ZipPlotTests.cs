using Sim.Reports.Figures;
using Sim.Simulation.Conditions;
using Sim.Simulation.Store;
using Sim.Simulation.Summaries;

namespace Sim.Tests.Reports.Figures;

public class ZipPlotTests
{
    /// <summary>Five methods lie within 0.4 and 0.6. The sixth has the given limits in every replication.</summary>
    [Theory]
    [InlineData(-50, 50, 0, 1)]
    [InlineData(-3, -2, -2, 1)]
    public void AWildMethodDoesNotSqueezeTheOthersAndABiasedOneStaysInSight(
        float lower,
        float upper,
        double least,
        double most
    )
    {
        RankedIntervals Method(float from, float to) =>
            new("m", [.. Enumerable.Repeat(from, 50)], [.. Enumerable.Repeat(to, 50)], Covering: 0);

        List<RankedIntervals> methods = [.. Enumerable.Repeat(Method(0.4f, 0.6f), 5), Method(lower, upper)];
        (double from, double to) = ZipPlot.RangeOf(new IntervalSample("", "b", Truth: 0.5, methods));
        Assert.InRange(from, least - 0.3, least);
        Assert.InRange(to, 0.6, most + 0.3);
    }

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
