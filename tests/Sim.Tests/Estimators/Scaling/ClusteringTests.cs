using Sim.Estimators.Scaling;
using Sim.Numerics;

namespace Sim.Tests.Estimators.Scaling;

public class ClusteringTests
{
    [Fact]
    public void SolutionsAreAlignedBeforeTheyAreCountedOrCompared()
    {
        int[] reference = [1, 1, 1, 2, 2, 2, 0, 0];
        int[] aligned = Clusterings.Align([4, 4, 3, 1, 1, 0, 2, 2], reference, new Workspace());
        Assert.Equal([1, 1, 4, 2, 2, 0, 3, 3], aligned.ToList());

        int[] first = [2, 2, 2, 1, 1, 1, 0, 0];
        int[] second = [1, 1, 0, 2, 2, 2, 2, 0];
        int[] modal = Clusterings.Modal([first, second], reference, new Workspace());
        Assert.Equal([1, 1, 0, 2, 2, 2, 0, 0], modal.ToList());

        Assert.Equal(2, Clusterings.Errors([2, 2, 1, 1, 1, 1, 0, 1], reference, new Workspace()));
    }

    [Fact]
    public void AmongEquallyGoodPairingsEarlierScalesGetLowerNumbers() =>
        Expect.ForAll(Gen.Select(Gen.Int[0, 4].Array[9], Gen.Int[0, 4].Array[9]), 400, given =>
        {
            (int[] own, int[] reference) = given;
            int Overlap(int scale, int number) =>
                own.Where((cluster, j) => cluster == scale && reference[j] == number).Count();
            int TotalOverlap(int[] pairing) =>
                pairing.Select((number, k) => number > 0 ? Overlap(k + 1, number) : 0).Sum();

            // Every pairing in order of preference, with 0 for a scale left unpaired; MaxBy keeps the first of the
            // best.
            IEnumerable<int[]> Pairings(int[] chosen)
            {
                if (chosen.Length == 4)
                {
                    return [chosen];
                }
                int scale = chosen.Length + 1;
                var partners = Enumerable.Range(1, 4).Except(chosen).Where(number => Overlap(scale, number) > 0);
                return partners.Append(0).SelectMany(number => Pairings([.. chosen, number]));
            }
            int[] best = Pairings([]).MaxBy(TotalOverlap);
            int[] aligned = Clusterings.Align(own, reference, new Workspace());
            Assert.Equal(
                own.Select(scale => scale > 0 ? best[scale - 1] : 0),
                aligned.Select(number => number <= reference.Max() ? number : 0)
            );
        });
}
