using Sim.Estimators.Analyses;
using Sim.Models.Data;
using Sim.Models.Sem;
using Sim.Numerics;

namespace Sim.Estimators.Resampling;

/// <summary>
/// The bootstrap of recursive regressions on complete data, such as a mediation model. A resample's moments are a sum
/// of each case's packed products, and its solution is its starting values.
/// </summary>
internal static class RegressionDraws
{
    /// <summary>The most packed products that are held at once.</summary>
    private const long MostValues = 4_000_000;

    private const double SingularBelow = 1e-10;

    public static bool Suits(Sample sample) =>
        sample.Patterns.IsComplete
        && sample.Analysis.Scales.Count < sample.Data.Rows
        && (long)sample.Data.Rows * Moments.PackedLength(sample.Analysis.Scales.Count) <= MostValues;

    /// <param name="model">The regression.</param>
    /// <param name="outputs">What to compute.</param>
    /// <param name="sample">The data.</param>
    /// <param name="resamples">The draws.</param>
    /// <param name="values">Takes a row for each output and a column for each draw that has a solution.</param>
    public static void Fill(SemModel model, Output[] outputs, Sample sample, Resamples resamples, Matrix values)
    {
        Workspace workspace = sample.Scratch;
        using Workspace.Mark scope = workspace.Scope();
        int size = model.ObservedCount;
        Matrix centre = workspace.Matrix(1, size);
        Matrix products = ProductsOf(sample.Scores, centre, workspace);
        Matrix sums = workspace.Matrix(1, products.Columns);
        Matrix factor = workspace.Matrix(size, size);
        Moments moments = Moments.Zero(size, workspace);
        Span<int> rows = workspace.Span<int>(products.Rows);
        Span<double> free = workspace.Doubles(model.FreeCount);
        for (int draw = 0; draw < resamples.Count; draw++)
        {
            resamples.Choose(draw, sample.GroupSizes, rows);
            MeanOf(products, rows, sums);
            bool varies = TryUnpack(sums.Row(0), centre, moments);
            moments.Covariance.CopyTo(factor);
            if (!varies || !Cholesky.TryFactor(factor, SingularBelow))
            {
                continue;
            }
            StartValues.Fill(model, moments, attempt: 0, free, workspace);
            for (int k = 0; k < outputs.Length; k++)
            {
                values[k, draw] = outputs[k].Value.Evaluate(free);
            }
        }
    }

    private static Matrix ProductsOf(Matrix scores, Matrix centre, Workspace workspace)
    {
        int size = scores.Columns;
        Matrix deviations = workspace.Copy(scores);
        Moments.Centre(deviations, centre);
        Matrix products = workspace.Matrix(scores.Rows, Moments.PackedLength(size));
        for (int i = 0; i < scores.Rows; i++)
        {
            Span<double> d = deviations.Row(i);
            d.CopyTo(products.Row(i));
            for (int a = 0; a < size; a++)
            {
                Vectors.AddScaled(products.Row(i).Slice(Moments.PositionOf(a, a, size), size - a), d[a], d[a..]);
            }
        }
        return products;
    }

    /// <summary>Two sums, of the even and the odd rows, halve the wait for each addition.</summary>
    private static void MeanOf(Matrix products, ReadOnlySpan<int> rows, Matrix mean)
    {
        for (int v = 0; v < products.VectorsPerRow; v++)
        {
            Lanes even = rows.Length % 2 == 1 ? products.VectorAt(rows[^1], v) : Lanes.Zero;
            Lanes odd = Lanes.Zero;
            for (int i = 0; i + 1 < rows.Length; i += 2)
            {
                even += products.VectorAt(rows[i], v);
                odd += products.VectorAt(rows[i + 1], v);
            }
            mean.VectorAt(0, v) = (even + odd) * (1.0 / rows.Length);
        }
    }

    /// <summary>False if a variance is lost in the rounding of its mean square.</summary>
    private static bool TryUnpack(ReadOnlySpan<double> packed, Matrix centre, Moments moments)
    {
        int position = moments.Size;
        for (int a = 0; a < moments.Size; a++)
        {
            if (packed[a] * packed[a] >= (1 - SingularBelow) * packed[position])
            {
                return false;
            }
            moments.Mean[0, a] = centre[0, a] + packed[a];
            for (int b = a; b < moments.Size; b++)
            {
                moments.Covariance.SetSymmetric(a, b, packed[position] - packed[a] * packed[b]);
                position++;
            }
        }
        return true;
    }
}
