using System.Runtime.CompilerServices;
using Sim.Estimators.Normal;
using Sim.Numerics;

namespace Sim.Estimators.Imputation;

/// <summary>
/// The state of data augmentation: completed data, and a mean and precision. No covariance matrix is ever inverted.
/// </summary>
internal sealed class NormalChain
{
    private const double SmallestPivotShare = 1e-12;

    private readonly MissingPatterns patterns;
    private readonly Workspace workspace;
    private readonly Matrix origin;

    /// <summary>The completed data less the origin.</summary>
    private readonly Matrix values;
    private readonly Matrix mean;
    private readonly Matrix precision;
    private readonly int missingValues;

    public NormalChain(
        Matrix data,
        MissingPatterns patterns,
        Matrix startMean,
        Matrix startPrecision,
        Workspace workspace
    )
    {
        this.patterns = patterns;
        this.workspace = workspace;
        origin = startMean;
        values = workspace.Copy(data);
        mean = workspace.Matrix(1, data.Columns);
        precision = workspace.Copy(startPrecision);
        for (int g = 0; g < patterns.Count; g++)
        {
            foreach (int row in patterns.Rows(g))
            {
                Vectors.AddScaled(values.Vectors(row), -1, origin.Vectors(0));
                foreach (int j in patterns.Missing(g))
                {
                    values[row, j] = 0;
                    missingValues++;
                }
            }
        }
    }

    public Matrix Mean => mean;

    public Matrix Precision => precision;

    /// <summary>
    /// The I-step. With K_mm = L L', the missing values move by L'^-1 (z - L^-1 K_m. (x - mu)), whatever they were
    /// before.
    /// </summary>
    public bool TryDrawMissing(RandomStream random)
    {
        using Workspace.Mark scope = workspace.Scope();
        int size = values.Columns;
        Span<double> factor = workspace.Doubles(size * size);
        Span<double> moves = workspace.Doubles(size);
        Span<double> noise = workspace.Doubles(missingValues);
        Matrix precisionTimesMean = workspace.Matrix(1, size);
        Products.AddProduct(1, mean, precision, precisionTimesMean);
        random.FillNormal(noise);
        for (int g = 0; g < patterns.Count; g++)
        {
            ReadOnlySpan<int> missing = patterns.Missing(g);
            int count = missing.Length;
            if (count == 0)
            {
                continue;
            }
            if (!TryFactor(missing, ref factor[0]))
            {
                return false;
            }
            foreach (int row in patterns.Rows(g))
            {
                Span<Lanes> x = values.Vectors(row);

                // Solve with L, then add the noise and solve with L'.
                for (int a = 0; a < count; a++)
                {
                    double sum = precisionTimesMean.At(0, missing[a]) - Vectors.Dot(x, precision.Vectors(missing[a]));
                    for (int b = 0; b < a; b++)
                    {
                        sum -= factor[a * count + b] * moves[b];
                    }
                    moves[a] = sum * factor[a * count + a];
                }
                for (int a = count - 1; a >= 0; a--)
                {
                    double sum = moves[a] + noise[a];
                    for (int b = count - 1; b > a; b--)
                    {
                        sum -= factor[b * count + a] * moves[b];
                    }
                    double move = sum * factor[a * count + a];
                    moves[a] = move;
                    values.At(row, missing[a]) += move;
                }
                noise = noise[count..];
            }
        }
        return true;
    }

    /// <summary>
    /// The P-step. With the scatter U'U and Bartlett's triangle B of a standard Wishart on n - 1 df, the precision is
    /// T'T for T = B U'^-1, and the mean is that of the data plus U' B^-1 z / root n.
    /// </summary>
    public bool TryDrawParameters(RandomStream random)
    {
        using Workspace.Mark scope = workspace.Scope();
        int size = values.Columns;
        int cases = values.Rows;
        Matrix scatter = workspace.Matrix(size, size);
        Matrix inverse = workspace.Matrix(size, size);
        Matrix bartlett = workspace.Matrix(size, size);
        Matrix root = workspace.Matrix(size, size);
        Matrix z = workspace.Matrix(1, size);
        Vectors.MeanOfRows(values, mean);
        Products.AddUpperProduct(1, values, values, scatter);
        Products.AddUpperProduct(-cases, mean, mean, scatter);
        if (!Cholesky.TryFactor(scatter, SmallestPivotShare))
        {
            return false;
        }
        inverse.AddToDiagonal(1);
        Cholesky.SolveLower(scatter, inverse);
        for (int i = size - 1; i >= 0; i--)
        {
            random.FillNormal(bartlett.Row(i)[(i + 1)..]);
            bartlett[i, i] = Math.Sqrt(random.ChiSquare(cases - 1 - i));
            z[0, i] = (random.Normal() - Vectors.Dot(bartlett.Vectors(i), z.Vectors(0))) / bartlett[i, i];
        }
        Products.AddProduct(1, bartlett, inverse, root);
        precision.Clear();
        Products.AddTransposeProduct(1, root, root, precision);
        Products.AddProduct(1 / Math.Sqrt(cases), z, scatter, mean);
        return true;
    }

    /// <summary>Writes the current imputations into a copy of the items.</summary>
    public void Fill(Matrix copy, ScoreRange[] ranges)
    {
        for (int g = 0; g < patterns.Count; g++)
        {
            foreach (int row in patterns.Rows(g))
            {
                foreach (int j in patterns.Missing(g))
                {
                    copy[row, j] = ranges[j].ToScore(values[row, j] + origin[0, j]);
                }
            }
        }
    }

    /// <summary>
    /// L by rows, with reciprocals on its diagonal. The blocks are mostly too small for vectors to pay.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TryFactor(ReadOnlySpan<int> missing, ref double factor)
    {
        for (int a = 0; a < missing.Length; a++)
        {
            ref double rowA = ref Unsafe.Add(ref factor, a * missing.Length);
            ref double source = ref precision.At(missing[a], 0);
            double pivot = Unsafe.Add(ref source, missing[a]);
            for (int b = 0; b < a; b++)
            {
                ref double rowB = ref Unsafe.Add(ref factor, b * missing.Length);
                double sum = Unsafe.Add(ref source, missing[b]);
                for (int c = 0; c < b; c++)
                {
                    sum -= Unsafe.Add(ref rowA, c) * Unsafe.Add(ref rowB, c);
                }
                double entry = sum * Unsafe.Add(ref rowB, b);
                Unsafe.Add(ref rowA, b) = entry;
                pivot -= entry * entry;
            }
            if (!(pivot > 0))
            {
                return false;
            }
            Unsafe.Add(ref rowA, a) = 1 / Math.Sqrt(pivot);
        }
        return true;
    }
}
