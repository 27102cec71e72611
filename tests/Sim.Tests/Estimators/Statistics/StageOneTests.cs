using Sim.Estimators.Normal;
using Sim.Estimators.Statistics;
using Sim.Models.Data;
using Sim.Numerics;

namespace Sim.Tests.Estimators.Statistics;

/// <summary>The short cuts against the plain path, which inverts the information of all items.</summary>
public class StageOneTests
{
    private static readonly Gen<(int, int, int, long)> Shapes = Gen.Select(
        Gen.Int[4, 22],
        Gen.Int[1, 7],
        Gen.Int[0, 3],
        Gen.Long
    );

    [Fact]
    public void EveryWayGivesTheSameCovarianceOfTheScales() => Expect.ForAll(Shapes, 12, shape =>
        {
            (int items, int scales, int complete, long seed) = shape;
            var workspace = new Workspace();
            double priorCases = seed % 2 == 0 ? 0 : 7.5;
            (Expectation step, Saturated fit) = SaturatedFit.Of(
                WithCompleteColumns(items, complete, seed),
                new EmRule(1e-12),
                workspace,
                priorCases: priorCases
            );
            Assert.True(fit.Outcome.IsOk && step.TryComplete(fit.Moments.Mean));
            Matrix sigma = fit.Moments.Covariance;
            Matrix weights = Given.Noise(items, scales, seed + 2);
            var omega = new Matrix(Moments.PackedLength(scales), Moments.PackedLength(scales));
            Dense information = Symmetric(
                SaturatedInformation.Upper(step, Conditioning.None(items), observed: true, workspace)
            );
            Dense toScales = ToScales(weights.Dense());
            Dense plain = toScales * information.Inverse() * toScales.Transpose();

            Assert.True(
                DirectCovariance.TryFill(step, sigma, weights, Conditioning.OnComplete(step.Data), omega, workspace)
            );
            Expect.Near(plain, omega, 1e-9);
            omega.Clear();
            Assert.True(new IterativeCovariance(step, sigma, weights, workspace).TryFill(omega));
            Expect.Near(plain, omega, 1e-7);
        });

    [Fact]
    public void MixedStepsEndWherePlainOnesDoAndSooner() => Expect.ForAll(Shapes, 12, shape =>
        {
            Matrix data = WithCompleteColumns(shape.Item1, shape.Item3, shape.Item4);
            (Moments Moments, long Steps) Run(EmRule rule)
            {
                long steps = 0;
                var workspace = new Workspace { OnProgress = _ => steps++ };
                return (SaturatedFit.Of(data, rule, workspace).Estimates.Moments, steps);
            }
            var plain = Run(new EmRule(1e-10, RawUnits: true));
            var mixed = Run(new EmRule(1e-10));

            Expect.Near(plain.Moments.Mean.Dense(), mixed.Moments.Mean, 1e-9);
            Expect.Near(plain.Moments.Covariance.Dense(), mixed.Moments.Covariance, 1e-9);
            Assert.True(mixed.Steps < plain.Steps);
        });

    /// <summary>The log posterior is written out here from the likelihood, which is tested case by case elsewhere.</summary>
    [Fact]
    public void WithAPriorEmFindsThePosteriorModeAndTheInformationIsItsCurvature()
    {
        const int size = 3;
        const double priorCases = 2.5;
        var workspace = new Workspace();
        Matrix data = Given.Data(15, size, 0.25, 4);
        var likelihood = new Expectation(new PatternRows(data, new MissingPatterns(data), workspace), workspace);
        Dense variances = Dense.Build.DenseOfDiagonalArray(likelihood.Data.Summary.Variance.ToArray());
        double[] Loss(double[] packed)
        {
            double[,] pairs =
            {
                { packed[3], packed[4], packed[5] },
                { packed[4], packed[6], packed[7] },
                { packed[5], packed[7], packed[8] },
            };
            Dense sigma = Dense.Build.DenseOfArray(pairs);
            double penalty = priorCases / 2 * (Math.Log(sigma.Determinant()) + sigma.Solve(variances).Trace());
            return
            [
                likelihood.Evaluate(new Moments(Dense.Build.DenseOfRowArrays(packed[..size]).Ours(), sigma.Ours()))
                    + penalty,
            ];
        }
        double[] Gradient(double[] packed) => [.. Expect.Differences(Loss, packed, 1e-4).Column(0)];

        (Expectation step, Saturated fit) = SaturatedFit.Of(data, new EmRule(1e-12), workspace, priorCases: priorCases);
        Matrix s = fit.Moments.Covariance;
        double[] mode = [.. fit.Moments.Mean.Row(0), .. s.Row(0), .. s.Row(1)[1..], s[2, 2]];

        Assert.True(step.TryComplete(fit.Moments.Mean));
        Assert.All(Gradient(mode), slope => Expect.Near(0, slope, 1e-6));
        Matrix information = SaturatedInformation.Upper(step, Conditioning.None(size), observed: true, workspace);
        Expect.Near(Expect.Differences(Gradient, mode, 1e-4), Symmetric(information).Ours(), 1e-5);
    }

    private static Matrix WithCompleteColumns(int items, int complete, long seed)
    {
        Matrix data = Given.Data(300, items, 0, seed);
        RandomStream random = RandomStream.FromSeed(seed);
        for (int i = 0; i < data.Rows; i++)
        {
            for (int j = complete; j < items; j++)
            {
                data[i, j] = random.Uniform() < 0.1 ? double.NaN : data[i, j];
            }
        }
        return data;
    }

    private static Dense Symmetric(Matrix upper) =>
        upper.Dense().UpperTriangle() + upper.Dense().StrictlyUpperTriangle().Transpose();

    /// <summary>From the items' packed moments to the scales'.</summary>
    private static Dense ToScales(Dense w)
    {
        (int First, int Second)[] Pairs(int size) =>
            [.. from a in Enumerable.Range(0, size) from b in Enumerable.Range(a, size - a) select (a, b)];
        var ofItems = Pairs(w.RowCount);
        var ofScales = Pairs(w.ColumnCount);
        double Entry(int row, int column)
        {
            (int s, int t) = ofScales[row];
            (int a, int b) = ofItems[column];
            return w[a, s] * w[b, t] + (a == b ? 0 : w[b, s] * w[a, t]);
        }
        return w.Transpose().DiagonalStack(Dense.Build.Dense(ofScales.Length, ofItems.Length, Entry));
    }
}
