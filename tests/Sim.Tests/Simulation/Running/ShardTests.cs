using Sim.Simulation.Grids;
using Sim.Simulation.Running;
using Sim.Simulation.Store;
using Sim.Simulation.Studies;
using static Sim.Tests.Support.Scratch;

namespace Sim.Tests.Simulation.Running;

public sealed class ShardTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData(3, false)]
    [InlineData(3, true)]
    [InlineData(11, false)]
    public void ShardsGiveTheRowsOfOneRunInOneFolderOrMergedFromSeveral(int count, bool apart)
    {
        string run = scratch["run"];
        List<string> folders = [];
        for (int shard = 1; shard <= count; shard++)
        {
            folders.Add(scratch.Run(SmallStudy, apart ? $"shard{shard}" : "run", "--shard", $"{shard}/{count}"));
        }
        if (apart)
        {
            Assert.Contains("unfinished", Scratch.Sim("merge", folders[0], folders[1], "--out", run).Succeeded().Out);
            Assert.Contains("complete", Scratch.Sim("merge", run, folders[2], folders[1]).Succeeded().Out);
            string otherSeed = scratch.Run(SmallStudy, "other", "--seed", "1");
            Scratch.Sim("merge", run, otherSeed).Refused("seed was 7 and is now 1");
        }
        Assert.True(File.Exists(scratch["run/summary.parquet"]));
        Assert.Equal(Rows(scratch.Run(SmallStudy, "whole")), Rows(run));
        object stored = DuckDb.Query("select count(*) from read_parquet(?)", scratch["run/parts/*.parquet"])[0][0];
        Assert.Equal(Rows(run).Count('\n') - 1L, stored);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(7)]
    [InlineData(100)]
    public void ShardsCoverAPlanOnceAndShareItsCost(int count)
    {
        Grid grid = new Study(StudySource.Load("chen2020")).Grid;
        Plan plan = Plan.Of(grid, new Request());
        var shards = Enumerable
            .Range(1, count)
            .Select(number => new Shard(number, count).Assignments(grid, plan))
            .ToArray();
        var piecesByCell = shards.SelectMany(shard => shard).GroupBy(piece => piece.Cell.Key);
        Assert.Equal(grid.Cells.Count, piecesByCell.Count());
        Assert.All(piecesByCell, pieces =>
            Assert.Equal(Enumerable.Range(1, pieces.First().Step), pieces.Select(piece => piece.First).Order())
        );

        double[] costs = [.. shards.Select(shard => shard.Sum(CostOf))];
        Assert.InRange(costs.Max() / costs.Average(), 1 - 1e-9, count > 8 ? 1.12 : 1 + 1e-9);
    }

    /// <summary>Imputation costs about ten times the other methods together, in proportion to the cases.</summary>
    private static double CostOf(Assignment piece)
    {
        double cases = piece.Cell.At["n"].Value.Number();
        bool imputes = piece.Cell.Methods.Count > 3;
        return cases * (imputes ? 11 : 1) / piece.Step;
    }
}
