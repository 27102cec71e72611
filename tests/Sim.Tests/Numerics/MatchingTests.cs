using Sim.Numerics;

namespace Sim.Tests.Numerics;

public class MatchingTests
{
    [Fact]
    public void TheAssignmentEqualsTheBestOfAllPermutations() =>
        Expect.ForAll(Gen.Int[1, 6].SelectMany(size => Gen.Int[0, 5].Array[size * size]), 200, gains =>
        {
            int size = (int)Math.Sqrt(gains.Length);
            int Gain(int row, int column) => gains[row * size + column];
            int Best(int column, int[] rows) =>
                column == size ? 0 : rows.Max(row => Gain(row, column) + Best(column + 1, [.. rows.Except([row])]));
            int[] allRows = [.. Enumerable.Range(0, size)];
            var rowOfColumn = new int[size];
            Matching.Maximise(gains, rowOfColumn, new Workspace());
            Assert.Equal(allRows, rowOfColumn.Order());
            Assert.Equal(Best(0, allRows), rowOfColumn.Select(Gain).Sum());
        });
}
