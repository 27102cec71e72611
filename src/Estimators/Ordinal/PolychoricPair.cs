using System.Numerics.Tensors;
using Sim.Numerics;

namespace Sim.Estimators.Ordinal;

/// <summary>Two ordered variables, through their table (Olsson, 1979).</summary>
internal sealed class PolychoricPair : Pair
{
    /// <summary>A cell's chance is a difference of sums, and is lost in their rounding below this.</summary>
    private const double SmallestChance = 1e-15;

    private const double HalfCase = 0.5;

    private readonly OrderedMargin rows;
    private readonly OrderedMargin columns;

    /// <summary>With a last row and column for missing values. The next three are shaped alike.</summary>
    private readonly Matrix counts;
    private readonly Matrix correctedCounts;
    private readonly Matrix chances;
    private readonly Matrix cellScores;

    /// <summary>The distribution function and the density at the cells' corners, the infinite ones included.</summary>
    private readonly Matrix cumulative;
    private readonly Matrix densities;
    private readonly Matrix covariances;

    /// <summary>The columns' thresholds, as a row.</summary>
    private readonly Matrix cuts;

    public PolychoricPair(OrderedMargin rows, OrderedMargin columns, Workspace workspace)
    {
        this.rows = rows;
        this.columns = columns;
        Matrix Table() => workspace.Matrix(rows.Count + 1, columns.Count + 1);
        (counts, chances, cellScores) = (Table(), Table(), Table());
        (cumulative, densities, covariances) = (Table(), Table(), Table());
        cuts = workspace.Matrix(1, columns.Count + 1);
        columns.Thresholds.CopyTo(cuts.Row(0));
        Tabulate(workspace);
        correctedCounts = Corrected(workspace);
        columns.Shares.CopyTo(cumulative.Row(rows.Count)[1..]);
        for (int a = 1; a <= rows.Count; a++)
        {
            cumulative[a, columns.Count] = a < rows.Count ? rows.Shares[a - 1] : 1;
        }
    }

    /// <summary>The correlation of the categories' ranks, which is a little too small.</summary>
    protected override double Start
    {
        get
        {
            (double n, double x, double y, double xx, double yy, double xy) = (0, 0, 0, 0, 0, 0);
            for (int a = 0; a < rows.Count; a++)
            {
                for (int b = 0; b < columns.Count; b++)
                {
                    double count = counts.At(a, b);
                    (n, x, y) = (n + count, x + count * a, y + count * b);
                    (xx, yy, xy) = (xx + count * a * a, yy + count * b * b, xy + count * a * b);
                }
            }
            double ranks = (n * xy - x * y) / Math.Sqrt((n * xx - x * x) * (n * yy - y * y));
            return double.IsFinite(ranks)
                ? Math.Clamp(1.1 * ranks, -TetrachoricSeries.Reach, TetrachoricSeries.Reach)
                : 0;
        }
    }

    /// <summary>
    /// A case's influence depends on its cell alone. The scores are those of the search's last point.
    /// </summary>
    public override bool TryWriteInfluence(double correlation, Column influence, Workspace workspace)
    {
        Matrix weights = workspace.Matrix(counts.Rows, counts.Columns);
        Matrix transposed = workspace.Matrix(counts.Columns, counts.Rows);
        double information = 0;
        for (int a = 0; a < rows.Count; a++)
        {
            for (int b = 0; b < columns.Count; b++)
            {
                double weighted = counts.At(a, b) * cellScores.At(a, b);
                information += weighted * cellScores.At(a, b);
                weights.At(a, b) = weighted / chances.At(a, b);
                transposed.At(b, a) = weights.At(a, b);
            }
        }

        Matrix ofRows = ThroughThresholds(rows, columns, correlation, weights, workspace);
        Matrix ofColumns = ThroughThresholds(columns, rows, correlation, transposed, workspace);
        Matrix table = workspace.Matrix(counts.Rows, counts.Columns);
        for (int a = 0; a < table.Rows; a++)
        {
            for (int v = 0; v < table.VectorsPerRow; v++)
            {
                Lanes ofMargins = Vectors.Splat(ofRows.At(0, a)) + ofColumns.VectorAt(0, v);
                table.VectorAt(a, v) = (cellScores.VectorAt(a, v) - ofMargins) * (1 / information);
            }
        }

        ReadOnlySpan<ushort> first = rows.Categories;
        ReadOnlySpan<ushort> second = columns.Categories;
        for (int i = 0; i < first.Length; i++)
        {
            influence.At(i) = table.At(first[i], second[i]);
        }

        return double.IsFinite(1 / information) && double.IsFinite(information);
    }

    protected override (double Score, double Information) ScoreAt(double correlation)
    {
        MoveCornersTo(correlation);
        for (int a = 0; a < rows.Count; a++)
        {
            FillCells(a);
        }

        Lanes sum = Lanes.Zero;
        Lanes squares = Lanes.Zero;
        for (int a = 0; a < rows.Count; a++)
        {
            for (int v = 0; v < counts.VectorsPerRow; v++)
            {
                Lanes weighted = correctedCounts.VectorAt(a, v) * cellScores.VectorAt(a, v);
                sum += weighted;
                squares += weighted * cellScores.VectorAt(a, v);
            }
        }

        return (Vectors.Sum(sum), Vectors.Sum(squares));
    }

    /// <summary>
    /// What a case in each category does to the score by moving its variable's thresholds. A threshold moves chance
    /// between the cells on its two sides: the density along their common edge.
    /// </summary>
    private static Matrix ThroughThresholds(
        OrderedMargin own,
        OrderedMargin other,
        double r,
        Matrix weights,
        Workspace workspace
    )
    {
        Matrix ofCategories = workspace.Matrix(1, own.Count + 1);
        double sd = Math.Sqrt(1 - r * r);
        for (int a = 0; a < own.Thresholds.Length; a++)
        {
            double product = 0;
            double below = 0;
            for (int b = 0; b < other.Count; b++)
            {
                bool isLast = b == other.Count - 1;
                double upTo = isLast ? 1 : Gaussian.Cdf((other.Thresholds[b] - r * own.Thresholds[a]) / sd);
                product += (upTo - below) * (weights.At(a, b) - weights.At(a + 1, b));
                below = upTo;
            }

            Vectors.AddScaled(ofCategories.Vectors(0), product * own.Densities[a], own.ByCategory.Vectors(a));
        }

        return ofCategories;
    }

    private void Tabulate(Workspace workspace)
    {
        int width = counts.Columns;
        Span<int> cells = workspace.Span<int>(counts.Rows * width);
        Span<ushort> ofCases = workspace.Uncleared<ushort>(rows.Categories.Length);
        TensorPrimitives.MultiplyAdd(rows.Categories, (ushort)width, columns.Categories, ofCases);
        foreach (ushort cell in ofCases)
        {
            cells[cell]++;
        }

        for (int a = 0; a < rows.Count; a++)
        {
            for (int b = 0; b < columns.Count; b++)
            {
                counts.At(a, b) = cells[a * width + b];
            }
        }
    }

    /// <summary>
    /// As in lavaan and Mplus, the one empty cell of a 2 x 2 table gets half a case, and the margins are kept.
    /// </summary>
    private Matrix Corrected(Workspace workspace)
    {
        if (rows.Count > 2 || columns.Count > 2)
        {
            return counts;
        }
        (int Row, int Column)[] cells = [(0, 0), (0, 1), (1, 0), (1, 1)];
        Matrix corrected = workspace.Copy(counts);
        if (Array.FindAll(cells, cell => counts[cell.Row, cell.Column] == 0) is [var empty])
        {
            foreach ((int a, int b) in cells)
            {
                corrected[a, b] += (a == b) == (empty.Row == empty.Column) ? HalfCase : -HalfCase;
            }
        }
        return corrected;
    }

    private void MoveCornersTo(double r)
    {
        bool hasSeries = Math.Abs(r) <= TetrachoricSeries.Reach;
        if (hasSeries)
        {
            TetrachoricSeries.Sum(rows.Series, columns.Series, r, covariances);
        }

        double exponent = -1 / (2 * (1 - r * r));
        double peak = 1 / (2 * Math.PI * Math.Sqrt(1 - r * r));
        ReadOnlySpan<double> shares = columns.Shares;
        Span<Lanes> ofRow = stackalloc Lanes[cuts.VectorsPerRow];
        for (int a = 0; a < rows.Thresholds.Length; a++)
        {
            double s = rows.Thresholds[a];
            for (int v = 0; v < ofRow.Length; v++)
            {
                Lanes t = cuts.VectorAt(0, v);
                ofRow[v] = peak * Vectors.ExpOfNegative(exponent * (Vectors.Splat(s * s) - 2 * r * s * t + t * t));
            }

            double share = rows.Shares[a];
            for (int b = 0; b < shares.Length; b++)
            {
                double covariance = hasSeries ? covariances.At(a, b) : Gaussian.IndicatorCovariance(s, cuts[0, b], r);
                cumulative.At(a + 1, b + 1) = share * shares[b] + covariance;
                densities.At(a + 1, b + 1) = Vectors.Lane(ref ofRow[0], b);
            }
        }
    }

    private void FillCells(int a)
    {
        ReadOnlySpan<double> lowerChances = cumulative.Row(a);
        ReadOnlySpan<double> upperChances = cumulative.Row(a + 1);
        ReadOnlySpan<double> lowerDensities = densities.Row(a);
        ReadOnlySpan<double> upperDensities = densities.Row(a + 1);
        Span<double> ofCells = chances.Row(a);
        Span<double> scores = cellScores.Row(a);
        for (int b = 0; b < scores.Length - 1; b++)
        {
            ofCells[b] = double.MaxNative(SmallestChance, OverCell(lowerChances, upperChances, b));
            scores[b] = OverCell(lowerDensities, upperDensities, b) / ofCells[b];
        }
    }

    private static double OverCell(ReadOnlySpan<double> lower, ReadOnlySpan<double> upper, int b) =>
        upper[b + 1] - lower[b + 1] - upper[b] + lower[b];
}
