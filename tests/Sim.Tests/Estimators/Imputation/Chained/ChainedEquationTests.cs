using MathNet.Numerics.Statistics;
using Sim.Estimators.Analyses;
using Sim.Estimators.Fits;
using Sim.Estimators.Imputation.Chained;
using Sim.Models;
using Sim.Models.Scales;
using Sim.Numerics;

namespace Sim.Tests.Estimators.Imputation.Chained;

public class ChainedEquationTests
{
    private static Chains Started(Matrix data)
    {
        var chains = new Chains(data, [.. Enumerable.Range(1, data.Columns).Select(j => $"x{j}")], new Workspace());
        chains.Start(RandomStream.FromSeed(1));
        return chains;
    }

    private static Dense LaneOf(Chains chains, IEnumerable<int> rows, int lane) =>
        Dense.Build.DenseOfRows(
            rows.Select(row => Enumerable.Range(0, chains.Size).Select(j => chains.Data[row, j][lane]))
        );

    [Fact]
    public void UpdatedCrossProductsEqualRebuiltOnes()
    {
        Matrix data = Given.Data(70, 7, 0.1, 5);
        Enumerable.Range(0, 70).ToList().ForEach(i => data[i, 3] = double.IsNaN(data[i, 2]) ? double.NaN : i % 7);
        Chains chains = Started(data);
        Assert.Same(chains.Incomplete[2].Missing, chains.Incomplete[3].Missing);
        (var model, RandomStream random) = (new NormalRegression(chains), RandomStream.FromSeed(2));
        foreach (IncompleteItem item in Enumerable.Repeat(chains.Incomplete, 10).SelectMany(items => items))
        {
            LaneTable products = chains.ObservedProducts(item);
            Dense observed = LaneOf(chains, item.Observed, 5);
            Expect.Near(
                observed.TransposeThisAndMultiply(observed),
                Dense.Build.Dense(8, 8, (a, b) => products.Symmetric(a, b)[5]).Ours()
            );
            var draws = new Lanes[item.Missing.Length];
            model.Draw(item, random, draws);
            chains.Accept(item, draws);
        }
    }

    [Fact]
    public void MatchingDrawsEvenlyFromExactlyTheNearestDonors() =>
        Expect.ForAll(Gen.Select(Gen.Int[1, 140], Gen.Int[1, 7], Gen.Long), 30, given =>
        {
            (int count, int nearest, long seed) = given;
            Matrix donors = Given.Noise(count, 8, seed),
                target = Given.Noise(1, 8, seed + 1);
            var chosen = new int[8 * 1000];
            DonorMatching.Match(
                Vectors.All(donors.Clone()),
                [.. Enumerable.Repeat(target.VectorAt(0, 0), 1000)],
                nearest,
                RandomStream.FromSeed(seed),
                chosen,
                new Workspace()
            );
            for (int lane = 0; lane < 8; lane++)
            {
                int[] expected =
                [
                    .. Enumerable
                        .Range(0, count)
                        .OrderBy(i => Math.Abs(donors[i, lane] - target[0, lane]))
                        .Take(nearest)
                        .Order(),
                ];
                var drawn = chosen
                    .Where((_, at) => at % 8 == lane)
                    .CountBy(donor => donor)
                    .OrderBy(pair => pair.Key)
                    .ToList();
                Assert.Equal(expected, drawn.Select(pair => pair.Key));
                Assert.All(drawn, pair => Expect.Near(1000.0 / expected.Length, pair.Value, 75));
            }
        });

    [Fact]
    public void TiedDonorsAreEquallyLikely()
    {
        (var counts, var chosen, RandomStream random) = (new double[40], new int[8], RandomStream.FromSeed(3));
        var workspace = new Workspace();
        for (int round = 0; round < 5000; round++)
        {
            DonorMatching.Match(Enumerable.Repeat(Lanes.One, 40).ToArray(), [Lanes.Zero], 5, random, chosen, workspace);
            Array.ForEach(chosen, donor => counts[donor]++);
        }
        Assert.All(counts, count => Expect.Near(1000, count, 130));
    }

    [Fact]
    public void TheLogisticFitSolvesTheAugmentedScoreEquationsEvenUnderSeparation()
    {
        Matrix data = Given.Noise(60, 4, 6);
        Enumerable
            .Range(0, 60)
            .ToList()
            .ForEach(i =>
                data[i, 0] =
                    i < 12 ? double.NaN
                    : data[i, 1] > 0 ? 2
                    : 1
            );
        Chains chains = Started(data);
        Lanes[] estimate = [.. new LogisticRegression(chains).Estimate(chains.Incomplete[0])];

        // mice's augment(): each of 3 predictors, half an SD either way, with either outcome, all weighing 4 together.
        Dense all = LaneOf(chains, Enumerable.Range(0, 60), 0);
        var pseudo =
            from j in Enumerable.Range(2, 3)
            from side in (double[])[-0.5, 0.5]
            from y in (double[])[0, 1]
            select (
                X: (all.ColumnSums() / 60).MapIndexed(
                    (k, mean) => mean + (k == j ? side * all.Column(j).StandardDeviation() : 0)
                ),
                Y: y,
                Weight: 4.0 / 12
            );
        var score = Enumerable
            .Range(12, 48)
            .Select(i => (X: all.Row(i), Y: data[i, 0] - 1, Weight: 1.0))
            .Concat(pseudo)
            .Select(row =>
                row.X * row.Weight * (row.Y - 1 / (1 + Math.Exp(-row.X.Select((x, j) => x * estimate[j][0]).Sum())))
            )
            .Aggregate((a, b) => a + b);
        Assert.All([0, 2, 3, 4], j => Expect.Near(0, score[j], 1e-6));
        Assert.InRange(estimate[2][0], 1, 10);
    }

    [Fact]
    public void CollinearAndConstantPredictorsAreDroppedAndMatchesAreObservedScores()
    {
        Matrix data = Given.Data(50, 5, 0, 7);
        for (int i = 0; i < 50; i++)
        {
            (data[i, 0], data[i, 2], data[i, 3]) = (
                i % 4 == 0 ? double.NaN : Math.Round(data[i, 0]),
                2 * data[i, 1],
                3.3
            );
        }
        string[] names = ["a", "b", "c", "d", "e"];
        var sample = new Sample(
            new Analysis(names, ScaleParser.Parse(Given.Text("S = sum(a, b, c, d, e)")), null, [], new()),
            new DataSet(names, data),
            null,
            new(),
            new()
        );
        List<double> imputed = [];
        new ChainedEquations(chains => new PredictiveMeanMatching(chains, 5), 2).Impute(
            sample,
            11,
            RandomStream.FromSeed(1),
            copy => imputed.AddRange(copy.Dense().Column(0))
        );
        Assert.Equal(11 * 50, imputed.Count);
        Assert.Equal(sample.Data.Column("a").Where(double.IsFinite).ToHashSet(), [.. imputed]);
    }

    [Fact]
    public void RubinsRulesEqualAHandCalculation()
    {
        var rules = new RubinsRules();
        Array.ForEach<Estimate>([new(1, 1), new(2, 2), new(6, 1)], estimate => rules.Add(estimate));

        // W = 2 and B = 7, so T = 2 + 28/3 and df = 2 (1 + 6/28)^2.
        Assert.Equal(3, rules.Pooled.Value);
        Expect.Near(Math.Sqrt(34.0 / 3), rules.Pooled.Se, 1e-12);
        Expect.Near(2 * Math.Pow(34.0 / 28, 2), rules.Pooled.Df, 1e-12);
    }
}
