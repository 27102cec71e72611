using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using Sim.Estimators.Fits;
using Sim.Estimators.Imputation;
using Sim.Estimators.Imputation.TwoWay;
using Sim.Estimators.Normal;
using Sim.Estimators.Scaling;
using Sim.Models.Data;
using Sim.Models.Files;
using Sim.Models.Syntax;
using Sim.Numerics;
using Sim.Simulation.Conditions;

namespace Sim.Tests.Estimators.Scaling;

public class ScalingTests
{
    private static Matrix CompleteRows(string name)
    {
        var file = new DataFile(Scratch.Fixture($"reference/{name}/data.csv"), [], new DataFileOptions(), Assert.Fail);
        return Dense
            .Build.DenseOfRowVectors(
                file.Read(file.Names).Values.Dense().EnumerateRows().Where(row => row.ForAll(double.IsFinite))
            )
            .Ours();
    }

    [Fact]
    public void RotatedLoadingsEqualRs()
    {
        var expected = Csv.Parse(File.ReadAllText(Scratch.Fixture("reference/scales-mplt/loadings.csv")));
        Expect.Near(
            Dense.Build.Dense(4, 40, (k, j) => expected[j].Number($"C{k + 1}")),
            RotatedComponents.Of(CompleteRows("scales-mplt"), 4, new Workspace()),
            1e-6
        );
    }

    [Fact]
    public void LeadingEigenvectorsEqualAFullDecomposition() =>
        Expect.ForAll(Gen.Select(Gen.Int[7, 45], Gen.Int[1, 7], Gen.Int[8, 300], Gen.Long), 25, given =>
        {
            (int size, int count, int cases, long seed) = given;
            Matrix a = Moments.Of(Given.Data(cases, size, 0, seed), new Workspace()).Covariance,
                vectors = new(count, size);
            var values = new double[count];
            LeadingEigenvectors.Find(a, values, vectors, new Workspace());
            var all = a.Dense().Evd(MathNet.Numerics.LinearAlgebra.Symmetricity.Symmetric);
            Assert.All(Enumerable.Range(0, count), k =>
                Expect.Near(1, Math.Abs(vectors.Dense().Row(k) * all.EigenVectors.Column(size - 1 - k)), 1e-8)
            );
            Assert.All(Enumerable.Range(0, count), k =>
                Expect.Near(all.EigenValues[size - 1 - k].Real, values[k], 1e-9 * values[0])
            );
        });

    [Theory]
    [InlineData(1)]
    [InlineData(0.37)]
    public void CovariancesFromCountsAndFromSortingEqualTheDefinition(double unit)
    {
        Dense data = CompleteRows("scales-mplt-correlated").Dense().SubMatrix(0, 150, 0, 11) * unit + 1;
        double[] keys = [1, 1, -1, 1, 1, 1, 1, -1, 1, 1, 1];
        ItemCovariances ours = ItemCovariances.Of(data.Ours(), keys, wantsLargest: true, new Workspace());
        double[][] columns = [.. data.EnumerateColumns().Select((column, j) => (column * keys[j]).ToArray())];
        double scale = ours.Observed[0, 0] / columns[0].Variance();
        Expect.Near(Dense.Build.Dense(11, 11, (j, k) => scale * columns[j].Covariance(columns[k])), ours.Observed);
        Expect.Near(
            Dense.Build.Dense(11, 11, (j, k) => scale * columns[j].Order().Covariance(columns[k].Order())),
            ours.Largest
        );
    }

    [Fact]
    public void TheAssignmentEqualsTheBestOfAllPermutations() =>
        Expect.ForAll(Gen.Int[1, 6].SelectMany(size => Gen.Int[0, 5].Array[size * size]), 200, gains =>
        {
            int size = (int)Math.Sqrt(gains.Length);
            int Best(int column, IEnumerable<int> rows) =>
                column == size
                    ? 0
                    : rows.Max(row => gains[row * size + column] + Best(column + 1, rows.Except([row]).ToArray()));
            var rowOfColumn = new int[size];
            Matching.Maximise(gains, rowOfColumn, new Workspace());
            Assert.Equal(Enumerable.Range(0, size), rowOfColumn.Order());
            Assert.Equal(
                Best(0, Enumerable.Range(0, size)),
                rowOfColumn.Select((row, column) => gains[row * size + column]).Sum()
            );
        });

    [Fact]
    public void SolutionsAreAlignedBeforeTheyAreCountedOrCompared()
    {
        int[] reference = [1, 1, 1, 2, 2, 2, 0, 0];
        Assert.Equal(
            [1, 1, 4, 2, 2, 0, 3, 3],
            Clusterings.Align([4, 4, 3, 1, 1, 0, 2, 2], reference, new Workspace()).ToList()
        );
        Assert.Equal(
            [1, 1, 0, 2, 2, 2, 0, 0],
            Clusterings
                .Modal(
                    [
                        [2, 2, 2, 1, 1, 1, 0, 0],
                        [1, 1, 0, 2, 2, 2, 2, 0],
                    ],
                    reference,
                    new Workspace()
                )
                .ToList()
        );
        Assert.Equal(2, Clusterings.Errors([2, 2, 1, 1, 1, 1, 0, 1], reference, new Workspace()));
    }

    [Fact]
    public void AmongEquallyGoodPairingsEarlierScalesGetLowerNumbers() =>
        Expect.ForAll(Gen.Select(Gen.Int[0, 4].Array[9], Gen.Int[0, 4].Array[9]), 400, given =>
        {
            (int[] own, int[] reference) = given;
            int Overlap(int scale, int number) =>
                own.Where((cluster, j) => cluster == scale && reference[j] == number).Count();

            // Every pairing in order of preference, with 0 for a scale left unpaired; MaxBy keeps the first of the best.
            IEnumerable<int[]> Pairings(int[] chosen) =>
                chosen.Length == 4
                    ? [chosen]
                    : Enumerable
                        .Range(1, 4)
                        .Except(chosen)
                        .Where(number => Overlap(chosen.Length + 1, number) > 0)
                        .Append(0)
                        .SelectMany(number => Pairings([.. chosen, number]));
            int[] best = Pairings([])
                .MaxBy(pairing => pairing.Select((number, k) => number > 0 ? Overlap(k + 1, number) : 0).Sum());
            Assert.Equal(
                own.Select(scale => scale > 0 ? best[scale - 1] : 0),
                Clusterings
                    .Align(own, reference, new Workspace())
                    .Select(number => number <= reference.Max() ? number : 0)
            );
        });

    [Fact]
    public void TheTwoWayRoutineEqualsItsFormulas()
    {
        Matrix x = Given.Data(30, 9, 0.3, 2),
            loadings = Given.Noise(3, 9, 3),
            keys = Dense.Build.Dense(1, 9, 1).Ours();
        var workspace = new Workspace();
        Subsets subsets = Subsets.From(loadings, byLoadings: true, workspace);
        var model = new TwoWayModel(
            new ScoreTable(x, [.. Enumerable.Range(0, 30)], keys, 2, workspace),
            subsets,
            1.35,
            workspace
        );
        var seen = (
            from i in Enumerable.Range(0, 30)
            from j in Enumerable.Range(0, 9)
            where !double.IsNaN(x[i, j])
            select (I: i, J: j)
        ).ToList();
        double Mean(int k, IEnumerable<(int I, int J)> cells) =>
            2 + cells.Sum(c => loadings[k, c.J] * (x[c.I, c.J] - 2)) / cells.Sum(c => Math.Abs(loadings[k, c.J]));
        double TwoWay(int i, int j) =>
            Mean(subsets.OfItem[j], seen.Where(c => c.I == i))
            + seen.Where(c => c.J == j).Average(c => x[c.I, j])
            - Mean(subsets.OfItem[j], seen);
        for (int j = 0; j < 9; j++)
        {
            var subset = seen.Where(c => subsets.OfItem[c.J] == subsets.OfItem[j]).ToList();
            Assert.Equal(loadings.Dense().Column(j).AbsoluteMaximumIndex(), subsets.OfItem[j]);
            Expect.Near(TwoWay(3 * j, j), 2 + model.Expected(3 * j, j), 1e-10);
            Expect.Near(
                Math.Sqrt(1.35 * subset.Sum(c => Math.Pow(x[c.I, c.J] - TwoWay(c.I, c.J), 2)) / (subset.Count - 1)),
                model.ErrorSd(j),
                1e-10
            );
        }
    }

    [Fact]
    public void ThePosteriorStepHasTheMomentsOfTheInverseWishart()
    {
        var workspace = new Workspace();
        Matrix data = Given.Data(14, 3, 0, 4);
        Moments sample = Moments.Of(data, workspace);
        var chain = new NormalChain(data, new MissingPatterns(data), new Matrix(1, 3), new Matrix(3, 3), workspace);
        (RandomStream random, Dense precision, Dense spread) = (
            RandomStream.FromSeed(1),
            Dense.Build.Dense(3, 3),
            Dense.Build.Dense(3, 3)
        );
        for (int draw = 0; draw < 40_000; draw++)
        {
            Assert.True(chain.TryDrawParameters(random));
            Dense deviation = chain.Mean.Dense() - sample.Mean.Dense();
            (precision, spread) = (
                precision + chain.Precision.Dense() / 40_000,
                spread + deviation.TransposeThisAndMultiply(deviation) / 40_000
            );
        }

        // With scatter 14 S on 13 df: E K = 13 (14 S)^-1, and the mean varies by E Sigma / 14 = S / (13 - 3 - 1).
        Expect.Near(sample.Covariance.Dense().Inverse() * 13 / 14, precision.Ours(), 0.005);
        Expect.Near(sample.Covariance.Dense() / 9, spread.Ours(), 0.01);
    }

    [Theory]
    [InlineData("mni", "model: y1 ~ x1", "y1~x1", 0.05)]
    [InlineData("tw-fl-bs", "model: F =~ x1 + x2 + x3", "F=~x2", 0.25)]
    [InlineData("mi-pmm", "scales: { S: 'sum(x1, reverse(r, 1, 4), x2, x3)' }", "alpha[S]", 0.03)]
    [InlineData("tw-e", "scales: { S: 'sum(x1, reverse(r, 1, 4), x2, x3)' }", "H[S]", 0.05)]
    public void AnyImputerGoesWithAnyAnalysis(string method, string analysis, string term, double tolerance)
    {
        Condition condition = Given.Condition(
            $$"""
            population: { kind: model, n: 3000, unit_variances: true, thresholds: [-1, 0, 1], model: F =~ 0.7*x1 + 0.7*x2 + 0.7*x3 + 0.7*y1 + -0.7*r }
            missingness: [{ kind: mcar, items: [x1, r], rate: 0.1 }]
            {{analysis}}
            methods: [{ kind: {{method}}, imputations: 3 }]
            """
        );
        Fit fit = condition.Methods[0].Apply(condition.Draw(), 1);
        Assert.True(fit.Outcome.IsOk, fit.Outcome.Reason);
        Expect.Near(condition.Truth.Value[Term.Parse(term)], fit[Term.Parse(term)].Value, tolerance);
        Assert.True(condition.Truth.Value[Term.Parse(term)] > 0.3);
    }

    [Fact]
    public void TheIntervalOfAlphaCoversItsTrueValue()
    {
        using var scratch = new Scratch();
        Scratch
            .Sim(
                "run",
                "vanginkel2007",
                "--where",
                "design=normal",
                "--methods",
                "original",
                "--reps",
                "500",
                "--out",
                scratch["run"]
            )
            .Succeeded();
        var summary = Scratch.Sim("export", scratch["run"], "--summary").Csv;
        Expect.Near(30.0 / 37, summary.With("term=alpha[S1]", "measure=true_value").Single().Number("value"), 1e-12);
        Expect.Near(0.95, summary.With("term=alpha", "measure=coverage").Single().Number("value"), 0.015);
    }

    [Fact]
    public void SmallNumericalHelpersEqualTheirPlainForms()
    {
        Assert.All([3, 19.9, 20, 55.5, 1e4], df =>
            Expect.Near(StudentT.InvCDF(0, 1, df, 0.975), Gaussian.CriticalT(df), 1e-6)
        );
        Expect.ForAll(Gen.Double[-700, 0], 2000, x =>
            Expect.Near(1, Vectors.ExpOfNegative(Vectors.Splat(x))[3] / Math.Exp(x), 1e-15)
        );
        Expect.ForAll(Gen.Select(Gen.Int[0, 9].Select(i => (double)i).Array[1, 60], Gen.Int[0, 59]), 300, given =>
            Assert.Equal(
                given.Item1.Order().ElementAt(given.Item2 % given.Item1.Length),
                OrderStatistic.Select(given.Item1, given.Item2 % given.Item1.Length)
            )
        );
    }
}
