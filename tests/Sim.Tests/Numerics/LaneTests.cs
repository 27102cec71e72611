using Sim.Numerics;

namespace Sim.Tests.Numerics;

public class LaneTests
{
    [Theory]
    [InlineData(1, 1, false)]
    [InlineData(599, 1, true)]
    [InlineData(3000, 1, true)]
    [InlineData(3000, 9, false)]
    public void EachLaneIsSortedWhateverItsShape(int count, int power, bool suitsBuckets)
    {
        Matrix values = Given.Noise(count, 8, count).Dense().Map(x => 100 + Math.Pow(x, power)).Ours();
        Dense before = values.Dense();
        Assert.Equal(suitsBuckets, LaneSort.TryByBuckets(Vectors.All(values.Clone()), new Workspace()));

        LaneSort.Sort(Vectors.All(values), new Workspace());

        Assert.All(Enumerable.Range(0, 8), lane =>
            Assert.Equal(before.Column(lane).Order(), values.Dense().Column(lane))
        );
    }

    [Fact]
    public void BlocksOfUnequalSizeAreInvertedAsByMathNet() =>
        Expect.ForAll(Gen.Select(Gen.Int[1, 20], Gen.Long), 20, given =>
        {
            (int size, long seed) = given;
            Dense x = Given.Noise(40, size, seed).Dense();
            Dense a = x.TransposeThisAndMultiply(x);
            RandomStream random = RandomStream.FromSeed(seed);
            int[] Choose() => random.Choose([.. Enumerable.Range(0, size)], 1 + random.Below(size)).ToArray();
            int[][] blocks = [.. Enumerable.Range(0, 7).Select(_ => Choose())];
            var inverses = new LaneInverses(size, new Workspace());
            inverses.Reset(size);
            foreach ((int lane, int[] block) in blocks.Index())
            {
                inverses.Load(lane, a.Ours(), block);
            }

            Assert.True(inverses.TryInvert());
            foreach ((int lane, int[] block) in blocks.Index())
            {
                Dense plain = Dense.Build.Dense(block.Length, block.Length, (i, j) => a[block[i], block[j]]);
                var inverse = new Matrix(block.Length, block.Length);
                inverses.CopyTo(lane, inverse);
                Expect.Near(plain.Inverse(), inverse);
                Expect.Near(plain.Cholesky().DeterminantLn, inverses.LogDeterminant(lane), 1e-9);
            }
            inverses.Reset(size);
            inverses.Load(7, (-a).Ours(), blocks[0]);
            Assert.False(inverses.TryInvert());
        });
}
