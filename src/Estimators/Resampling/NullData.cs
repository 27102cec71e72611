using MathNet.Numerics.LinearAlgebra;
using Sim.Estimators.Analyses;
using Sim.Estimators.Normal;
using Sim.Models;
using Sim.Models.Data;
using Sim.Models.Scales;
using Sim.Numerics;
using Dense = MathNet.Numerics.LinearAlgebra.Matrix<double>;
using Matrix = Sim.Numerics.Matrix;

namespace Sim.Estimators.Resampling;

/// <summary>
/// Transforms data until a method sees in them the moments that the model implies. For complete data that takes the one
/// step Sigma^1/2 S^-1/2 of Bollen and Stine (1992). With missing values each pattern has its own step (Savalei and
/// Yuan, 2009), which comes only near, and so is repeated.
/// </summary>
/// <param name="method">Its fits must keep their parameters.</param>
/// <param name="targets">The implied moments of the model's variables in each group.</param>
/// <param name="isRandom">Whether the method imputes. It then sees, on average, what EM does.</param>
internal sealed class NullData(IMethod method, Moments[] targets, bool isRandom)
{
    private const int MostSteps = 1000;

    /// <summary>The largest gap that is left, in standard errors of a correlation.</summary>
    private const double Tolerance = 1e-3;

    /// <summary>Null if that fails.</summary>
    public Sample? From(Sample sample)
    {
        Matrix values = sample.Scratch.Copy(sample.Data.Values);
        var data = new DataSet(sample.Data.Schema, values);
        Sample Transformed() => new(sample.Analysis, data, null, sample.Kept, sample.Scratch);
        for (int step = 0; step < MostSteps; step++)
        {
            using Workspace.Mark ofSample = sample.Kept.Scope();
            using Workspace.Mark ofMethod = sample.Scratch.Scope();
            Sample current = Transformed();
            Scoring scoring = current.Analysis.Scoring;
            Saturated[] items =
            [
                .. current.Groups.Select(group => SaturatedFit.Of(group.Items, new EmRule(), group.Scratch).Estimates),
            ];
            Moments[] scales = [.. items.Select(own => scoring.Transform(own.Moments, current.Scratch))];
            if (items.Any(own => !own.Outcome.IsOk) || (isRandom ? scales : SeenIn(current)) is not Moments[] seen)
            {
                return null;
            }
            if (seen.Zip(targets, LargestGap).Max() * Math.Sqrt(data.Rows) < Tolerance)
            {
                return Transformed();
            }
            foreach ((int g, Sample group) in current.Groups.Index())
            {
                Move(group, items[g].Moments, Goal(items[g].Moments, scales[g], seen[g], targets[g], scoring.Weights));
            }
        }
        return null;
    }

    private static Dense DenseOf(Matrix matrix) => Dense.Build.DenseOfArray(matrix.ToArray());

    /// <summary>to^1/2 from^-1/2, with symmetric roots.</summary>
    private static Dense Rotation(Dense from, Dense to) => Power(to, 0.5) * Power(from, -0.5);

    private static Dense Power(Dense symmetric, double power)
    {
        var eigen = symmetric.Evd(Symmetricity.Symmetric);
        Dense values = Dense.Build.DenseOfDiagonalVector(eigen.D.Diagonal().PointwisePower(power));
        return (eigen.EigenVectors * values).TransposeAndMultiply(eigen.EigenVectors);
    }

    private static void Move(Sample sample, Moments from, Moments to)
    {
        Matrix values = sample.Data.Values;
        int[] columns = sample.Analysis.ItemColumns;
        for (int pattern = 0; pattern < sample.Patterns.Count; pattern++)
        {
            int[] observed = [.. Enumerable.Range(0, from.Size).Except(sample.Patterns.Missing(pattern).ToArray())];
            if (observed.Length == 0)
            {
                continue;
            }
            Dense rotation = Rotation(
                DenseOf(from.Select(observed).Covariance),
                DenseOf(to.Select(observed).Covariance)
            );
            foreach (int row in sample.Patterns.Rows(pattern))
            {
                double[] residuals = [.. observed.Select(item => values[row, columns[item]] - from.Mean[0, item])];
                Vector<double> moved = rotation * CreateVector.DenseOfArray(residuals);
                foreach ((int k, int item) in observed.Index())
                {
                    values[row, columns[item]] = to.Mean[0, item] + moved[k];
                }
            }
        }
    }

    private Moments[]? SeenIn(Sample sample) => method.Apply(sample, RandomStream.FromSeed(0)).Parameters?.Observed;

    private static double LargestGap(Moments seen, Moments target)
    {
        double Sd(int j) => Math.Sqrt(target.Covariance[j, j]);
        IEnumerable<int> variables = Enumerable.Range(0, target.Size);
        double GapOf(int j) =>
            variables
                .Select(k => Math.Abs(seen.Covariance[j, k] - target.Covariance[j, k]) / (Sd(j) * Sd(k)))
                .Append(Math.Abs(seen.Mean[0, j] - target.Mean[0, j]) / Sd(j))
                .Max();
        return variables.Max(GapOf);
    }

    /// <summary>The items' moments once the scales have moved, with the items' regression on the scales unchanged.</summary>
    private static Moments Goal(Moments items, Moments scales, Moments seen, Moments target, Matrix weights)
    {
        Dense covariance = DenseOf(items.Covariance);
        Dense ofScales = DenseOf(scales.Covariance);
        Dense slopes = covariance * DenseOf(weights) * ofScales.Inverse();
        Dense rotation = Rotation(DenseOf(seen.Covariance), DenseOf(target.Covariance));
        Dense change = (rotation * ofScales).TransposeAndMultiply(rotation) - ofScales;
        Dense mean = DenseOf(items.Mean) + (DenseOf(target.Mean) - DenseOf(seen.Mean)).TransposeAndMultiply(slopes);
        Dense moved = covariance + (slopes * change).TransposeAndMultiply(slopes);
        return new Moments(Matrix.From(mean.ToArray()), Matrix.From(moved.ToArray()));
    }
}
