using System.Runtime.CompilerServices;
using Sim.Models.Data;
using Sim.Models.Input;
using Sim.Numerics;

namespace Sim.Estimators.Normal;

/// <summary>
/// The information about the packed means and covariances in incomplete normal data (Savalei, 2010). A pattern of n
/// cases with padded precision K, z = sum K r and W = sum (K r)(K r)' - n K / 2 adds n K for the means, K E_s z for the
/// means by covariance s, and tr(E_s K E_u W) for s by u. In expectation z = 0 and W = n K / 2. The sums over patterns
/// of K_ab W_cd are one matrix product, from which the entries are then picked.
/// </summary>
internal static class SaturatedInformation
{
    private const int PatternsAtOnce = 64;

    public static void CheckSize(int variables, Place place)
    {
        if (variables > Limits.VariablesWithObservedInformation)
        {
            throw place.Fault(
                $"this method takes at most {Limits.VariablesWithObservedInformation} variables, "
                    + $"and there are {variables}. Use an imputation method."
            );
        }
    }

    /// <summary>The upper triangle, at the point of the last E-step.</summary>
    public static Matrix Upper(Expectation step, bool observed, Workspace workspace)
    {
        int size = step.Data.Size;
        int pairs = Moments.PackedLength(size) - size;
        Matrix information = workspace.Matrix(size + pairs, size + pairs);
        using Workspace.Mark scope = workspace.Scope();
        Matrix withW = workspace.Matrix(pairs, pairs);
        Matrix withZ = workspace.Matrix(pairs, size + 1);
        Matrix scores = workspace.Matrix(step.Residuals.Rows, size);
        Products.AddProduct(1, step.Residuals, step.Precision, scores);
        for (int first = 0; first < step.Data.Patterns.Length; first += PatternsAtOnce)
        {
            using Workspace.Mark inner = workspace.Scope();
            int count = Math.Min(PatternsAtOnce, step.Data.Patterns.Length - first);
            Matrix ks = workspace.Matrix(count, pairs);
            Matrix ws = workspace.Matrix(count, pairs);
            Matrix zs = workspace.Matrix(count, size + 1);
            for (int g = 0; g < count; g++)
            {
                Pattern pattern = step.Data.Patterns[first + g];
                Describe(step, pattern, observed ? scores : null, ks.Row(g), ws.Row(g), zs.Slice(g, 1), workspace);
            }
            Products.AddUpperProduct(1, ks, ws, withW);
            Products.AddUpperProduct(1, ws, ks, withW);
            Products.AddTransposeProduct(1, ks, zs, withZ);
        }
        withW.MirrorUpper();
        Span<int> pairOf = NumberPairs(size, workspace);
        PickMeans(withZ, pairOf, information);
        PickCovariances(withW, pairOf, size, information);
        return information;
    }

    /// <summary>The expected information of one complete case: lavaan's normal-theory weight matrix.</summary>
    public static Matrix OfOneCase(Matrix precision, Workspace workspace)
    {
        int size = precision.Rows;
        Matrix weight = workspace.Matrix(Moments.PackedLength(size), Moments.PackedLength(size));
        int row = size;
        for (int a = 0; a < size; a++)
        {
            Span<double> ka = precision.Row(a);
            ka.CopyTo(weight.Row(a));
            for (int b = a; b < size; b++)
            {
                Span<double> kb = precision.Row(b);
                Span<double> target = weight.Row(row);
                int column = size;
                for (int c = 0; c < size; c++)
                {
                    for (int d = c; d < size; d++)
                    {
                        target[column] = (ka[c] * kb[d] + ka[d] * kb[c]) * Half(a, b) * Half(c, d);
                        column++;
                    }
                }
                row++;
            }
        }
        return weight;
    }

    /// <summary>A square table of each pair's position in a packed triangle.</summary>
    private static Span<int> NumberPairs(int size, Workspace workspace)
    {
        Span<int> pairOf = workspace.Span<int>(size * size);
        int pair = 0;
        for (int a = 0; a < size; a++)
        {
            for (int b = a; b < size; b++)
            {
                pairOf[a * size + b] = pair;
                pairOf[b * size + a] = pair;
                pair++;
            }
        }
        return pairOf;
    }

    private static double Half(int a, int b) => a == b ? 0.5 : 1;

    /// <summary>One pattern's K and W as packed triangles, and its z followed by n.</summary>
    private static void Describe(
        Expectation step,
        Pattern pattern,
        Matrix? scores,
        Span<double> packedK,
        Span<double> packedW,
        Matrix z,
        Workspace workspace
    )
    {
        using Workspace.Mark scope = workspace.Scope();
        int size = step.Data.Size;
        Matrix k = PaddedPrecision(step, pattern, workspace);
        Matrix w = workspace.Matrix(size, size);
        Vectors.AddScaled(w, (scores is null ? 0.5 : -0.5) * pattern.Cases, k);
        if (scores?.Slice(pattern.FirstRow, pattern.RowCount) is Matrix patternScores)
        {
            ReadOnlySpan<Lanes> observed = step.Data.Observed(pattern);
            Span<Lanes> sums = z.Vectors(0)[..patternScores.VectorsPerRow];
            for (int i = 0; i < patternScores.Rows; i++)
            {
                Keep(patternScores.Vectors(i), observed);
                Vectors.AddScaled(sums, step.Data.Weights[pattern.FirstRow + i], patternScores.Vectors(i));
            }
            Products.AddUpperProduct(1, patternScores, patternScores, w);
        }
        z[0, size] = pattern.Cases;
        int at = 0;
        for (int i = 0; i < size; i++)
        {
            k.Row(i)[i..].CopyTo(packedK[at..]);
            w.Row(i)[i..].CopyTo(packedW[at..]);
            at += size - i;
        }
    }

    /// <summary>
    /// The precision of a pattern's observed variables, with zeros for the others, which are swept out.
    /// </summary>
    private static Matrix PaddedPrecision(Expectation step, Pattern pattern, Workspace workspace)
    {
        Matrix k = workspace.Copy(step.Precision);
        Matrix pivotRow = workspace.Matrix(1, k.Columns);
        ReadOnlySpan<int> missing = step.Data.Missing(pattern);
        ReadOnlySpan<Lanes> observed = step.Data.Observed(pattern);
        foreach (int variable in missing)
        {
            k.Slice(variable, 1).CopyTo(pivotRow);
            Products.AddTransposeProduct(-1 / pivotRow[0, variable], pivotRow, pivotRow, k);
        }
        for (int i = 0; i < k.Rows; i++)
        {
            Keep(k.Vectors(i), observed);
        }
        foreach (int variable in missing)
        {
            k.Row(variable).Clear();
        }
        return k;
    }

    private static void Keep(Span<Lanes> row, ReadOnlySpan<Lanes> mask)
    {
        for (int v = 0; v < row.Length; v++)
        {
            row[v] &= mask[v];
        }
    }

    private static void PickMeans(Matrix withZ, ReadOnlySpan<int> pairOf, Matrix information)
    {
        int size = withZ.Columns - 1;
        for (int a = 0; a < size; a++)
        {
            ReadOnlySpan<int> withA = pairOf.Slice(a * size, size);
            Span<double> row = information.Row(a);
            int column = size;
            for (int c = 0; c < size; c++)
            {
                row[c] = withZ.At(withA[c], size);
                for (int d = c; d < size; d++)
                {
                    row[column] = (withZ.At(withA[c], d) + withZ.At(withA[d], c)) * Half(c, d);
                    column++;
                }
            }
        }
    }

    private static void PickCovariances(Matrix withW, ReadOnlySpan<int> pairOf, int size, Matrix information)
    {
        for (int a = 0; a < size; a++)
        {
            ReadOnlySpan<int> withA = pairOf.Slice(a * size, size);
            for (int b = a; b < size; b++)
            {
                ReadOnlySpan<int> withB = pairOf.Slice(b * size, size);
                double half = Half(a, b);
                for (int c = a; c < size; c++)
                {
                    ref double ac = ref withW.At(withA[c], 0);
                    ref double bc = ref withW.At(withB[c], 0);
                    ref double target = ref information.At(size + withA[b], size + pairOf[c * size + c]);
                    for (int d = c; d < size; d++)
                    {
                        Unsafe.Add(ref target, d - c) =
                            half * (Unsafe.Add(ref ac, withB[d]) + Unsafe.Add(ref bc, withA[d]));
                    }
                    target /= 2;
                }
            }
        }
    }
}
