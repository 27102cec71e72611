using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;
using Sim.Estimators.Analyses;
using Sim.Estimators.Imputation.Chained;
using Sim.Models;
using Sim.Models.Scales;
using Sim.Numerics;

namespace Sim.Tests.Estimators.Imputation.Chained;

public class ChainedEquationTests
{
    private static Chains Started(Matrix data, int sweeps = 1)
    {
        var chains = new Chains(
            data,
            [.. Enumerable.Range(1, data.Columns).Select(j => $"x{j}")],
            new Workspace(),
            sweeps
        );
        chains.Start(RandomStream.FromSeed(1));
        return chains;
    }

    private static Dense LaneOf(Chains chains, IEnumerable<int> rows, int lane) =>
        Dense.Build.DenseOfRows(
            rows.Select(row => Enumerable.Range(0, chains.Size).Select(j => chains.Data[row, j][lane]))
        );

    [Theory]
    [InlineData(1, false)]
    [InlineData(10, true)]
    public void UpdatedCrossProductsAndPredictionsEqualRebuiltOnes(int sweeps, bool keepsAll)
    {
        Matrix data = Given.Data(700, 7, 0.1, 5);
        for (int i = 0; i < data.Rows; i++)
        {
            data[i, 3] = double.IsNaN(data[i, 2]) ? double.NaN : i % 7;
        }
        Chains chains = Started(data, sweeps);
        Assert.Equal(keepsAll, chains.Observed.KeepsAll);
        Assert.Same(chains.Incomplete[2].Missing, chains.Incomplete[3].Missing);
        var model = new NormalRegression(chains);
        RandomStream random = RandomStream.FromSeed(2);
        foreach (IncompleteItem item in Enumerable.Repeat(chains.Incomplete, 10).SelectMany(items => items))
        {
            LaneTable products = chains.Observed.Of(item);
            Dense observed = LaneOf(chains, item.Observed, 5);
            Dense updated = Dense.Build.Dense(8, 8, (a, b) => products.Symmetric(a, b)[5]);
            Expect.Near(observed.TransposeThisAndMultiply(observed), updated.Ours());
            Matrix coefficients = Given.Noise(8, 8, item.Column);
            var predicted = new Lanes[item.Observed.Length];
            new DonorPredictions(chains).Fill(item, coefficients, predicted);
            Expect.Near(
                (observed * coefficients.Dense().Column(5)).ToColumnMatrix(),
                Dense.Build.Dense(predicted.Length, 1, (k, _) => predicted[k][5]).Ours()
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
            Matrix donors = Given.Noise(count, 8, seed);
            Matrix target = Given.Noise(1, 8, seed + 1);
            var chosen = new int[8 * 1000];
            Lanes[] targets = [.. Enumerable.Repeat(target.VectorAt(0, 0), 1000)];
            RandomStream random = RandomStream.FromSeed(seed);
            DonorMatching.Match(Vectors.All(donors.Clone()), targets, nearest, random, chosen, new Workspace());
            for (int lane = 0; lane < 8; lane++)
            {
                double Distance(int donor) => Math.Abs(donors[donor, lane] - target[0, lane]);
                int[] expected = [.. Enumerable.Range(0, count).OrderBy(Distance).Take(nearest).Order()];
                IEnumerable<int> inLane = chosen.Where((_, at) => at % 8 == lane);
                var drawn = inLane.CountBy(donor => donor).OrderBy(pair => pair.Key).ToList();
                Assert.Equal(expected, drawn.Select(pair => pair.Key));
                Assert.All(drawn, pair => Expect.Near(1000.0 / expected.Length, pair.Value, 75));
            }
        });

    [Fact]
    public void TiedDonorsAreEquallyLikely()
    {
        var counts = new double[40];
        var chosen = new int[8];
        RandomStream random = RandomStream.FromSeed(3);
        var workspace = new Workspace();
        for (int round = 0; round < 5000; round++)
        {
            DonorMatching.Match(Enumerable.Repeat(Lanes.One, 40).ToArray(), [Lanes.Zero], 5, random, chosen, workspace);
            foreach (int donor in chosen)
            {
                counts[donor]++;
            }
        }
        Assert.All(counts, count => Expect.Near(1000, count, 130));
    }

    [Fact]
    public void TheLogisticFitSolvesTheAugmentedScoreEquationsEvenUnderSeparation()
    {
        Matrix data = Given.Noise(60, 4, 6);
        for (int i = 0; i < data.Rows; i++)
        {
            double separated = data[i, 1] > 0 ? 2 : 1;
            data[i, 0] = i < 12 ? double.NaN : separated;
        }
        Chains chains = Started(data);
        Lanes[] estimate = [.. new LogisticRegression(chains).Estimate(chains.Incomplete[0])];

        Dense all = LaneOf(chains, Enumerable.Range(0, 60), 0);
        var coefficients = CreateVector.Dense(estimate.Length, j => estimate[j][0]);
        var score = CreateVector.Dense<double>(estimate.Length);
        void AddCase(Vector<double> x, double y, double weight)
        {
            double probability = 1 / (1 + Math.Exp(-(x * coefficients)));
            score += x * weight * (y - probability);
        }
        for (int i = 12; i < 60; i++)
        {
            AddCase(all.Row(i), data[i, 0] - 1, weight: 1);
        }

        // mice's augment(): each of 3 predictors, half an SD either way, with either outcome, all weighing 4 together.
        foreach (int j in Enumerable.Range(2, 3))
        {
            foreach (double side in (double[])[-0.5, 0.5])
            {
                Vector<double> x = all.ColumnSums() / 60;
                x[j] += side * all.Column(j).StandardDeviation();
                AddCase(x, y: 0, weight: 4.0 / 12);
                AddCase(x, y: 1, weight: 4.0 / 12);
            }
        }
        Assert.All([0, 2, 3, 4], j => Expect.Near(0, score[j], 1e-6));
        Assert.InRange(estimate[2][0], 1, 10);
    }

    [Fact]
    public void CollinearAndConstantPredictorsAreDroppedAndMatchesAreObservedScores()
    {
        Matrix data = Given.Data(50, 5, 0, 7);
        for (int i = 0; i < 50; i++)
        {
            data[i, 0] = i % 4 == 0 ? double.NaN : Math.Round(data[i, 0]);
            data[i, 2] = 2 * data[i, 1];
            data[i, 3] = 3.3;
        }
        string[] names = ["a", "b", "c", "d", "e"];
        List<Scale> scales = ScaleParser.Parse(Given.Text("S = sum(a, b, c, d, e)"));
        var analysis = new Analysis(names, scales, null, [], new());
        var sample = new Sample(analysis, new DataSet(names, data), null, new(), new());
        var imputer = new ChainedEquations(chains => new PredictiveMeanMatching(chains, donors: 5), sweeps: 2);
        List<double> imputed = [];
        imputer.Impute(sample, 11, RandomStream.FromSeed(1), copy => imputed.AddRange(copy.Dense().Column(0)));
        Assert.Equal(11 * 50, imputed.Count);
        Assert.Equal(sample.Data.Column("a").Where(double.IsFinite).ToHashSet(), [.. imputed]);

        // Matches that ignored the sound predictors would not follow them.
        int[] gaps = [.. Enumerable.Range(0, imputed.Count).Where(at => at % 50 % 4 == 0)];
        double r = Correlation.Pearson(
            gaps.Select(at => imputed[at]),
            gaps.Select(at => data[at % 50, 1] + data[at % 50, 4])
        );
        Assert.InRange(r, 0.2, 1);
    }
}
