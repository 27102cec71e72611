namespace Sim.Numerics;

/// <summary>
/// Phi2(s, t; r) - Phi(s) Phi(t) as the sum of r^k c_k(s) c_k(t) (Pearson, 1900). The coefficients depend on one threshold
/// each, so all pairs of variables and all steps of a search share them.
/// </summary>
internal static class TetrachoricSeries
{
    /// <summary>Up to this correlation, the terms that are kept reach rounding error.</summary>
    public const double Reach = 0.8;

    public const int MostTerms = 136;

    private const double Negligible = 1e-13;

    /// <summary>A row of c_k = phi He_(k-1) / sqrt(k!) for each threshold, from k = 1.</summary>
    public static Matrix CoefficientsOf(ReadOnlySpan<double> thresholds, Workspace workspace)
    {
        Matrix coefficients = workspace.Matrix(thresholds.Length, MostTerms);
        Span<double> previous = workspace.Doubles(thresholds.Length);
        for (int row = 0; row < thresholds.Length; row++)
        {
            coefficients[row, 0] = Gaussian.Density(thresholds[row]);
        }
        for (int k = 1; k < MostTerms; k++)
        {
            double onLast = 1 / Math.Sqrt(k + 1);
            double onPrevious = (k - 1) / Math.Sqrt(k * (k + 1.0));
            for (int row = 0; row < thresholds.Length; row++)
            {
                double last = coefficients.At(row, k - 1);
                coefficients.At(row, k) = onLast * thresholds[row] * last - onPrevious * previous[row];
                previous[row] = last;
            }
        }
        return coefficients;
    }

    /// <summary>Fills in the sum for each row of the first coefficients and each of the second.</summary>
    public static void Sum(Matrix first, Matrix second, double correlation, Matrix sums)
    {
        Span<Lanes> powers = stackalloc Lanes[first.VectorsPerRow];
        double power = 1;
        for (int lane = 0; lane < Matrix.LaneCount; lane++)
        {
            power *= correlation;
            Vectors.Lane(ref powers[0], lane) = power;
        }
        int used = 1;
        for (; used < powers.Length && Math.Abs(powers[used - 1][Matrix.LaneCount - 1]) > Negligible; used++)
        {
            powers[used] = powers[used - 1] * power;
        }
        Span<Lanes> weighted = stackalloc Lanes[used];
        for (int a = 0; a < first.Rows; a++)
        {
            for (int v = 0; v < used; v++)
            {
                weighted[v] = powers[v] * first.VectorAt(a, v);
            }
            for (int b = 0; b < second.Rows; b++)
            {
                sums.At(a, b) = Vectors.Dot(weighted, second.Vectors(b)[..used]);
            }
        }
    }
}
