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

    public PolychoricPair(OrderedMargin rows, OrderedMargin columns, Workspace workspace)
        : base(rows, columns)
    {
        this.rows = rows;
        this.columns = columns;
        Matrix Table() => workspace.Matrix(rows.Count + 1, columns.Count + 1);
        (counts, chances, cellScores) = (Table(), Table(), Table());
        (cumulative, densities, covariances) = (Table(), Table(), Table());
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

    protected override (double Score, double Information) ScoreAt(double correlation)
    {
        MoveTo(correlation);
        double sum = 0;
        double squares = 0;
        for (int a = 0; a < rows.Count; a++)
        {
            for (int b = 0; b < columns.Count; b++)
            {
                double weighted = correctedCounts.At(a, b) * cellScores.At(a, b);
                sum += weighted;
                squares += weighted * cellScores.At(a, b);
            }
        }
        return (sum, squares);
    }

    protected override void WriteScores(
        double correlation,
        Span<double> scores,
        Span<double> onFirst,
        Span<double> onSecond
    )
    {
        MoveTo(correlation);
        byte[] ofRows = rows.Categories;
        byte[] ofColumns = columns.Categories;
        for (int i = 0; i < scores.Length; i++)
        {
            scores[i] = cellScores.At(ofRows[i], ofColumns[i]);
        }
        double Weight(int a, int b) => counts.At(a, b) * cellScores.At(a, b) / chances.At(a, b);
        AddProducts(rows, columns, correlation, Weight, onFirst);
        AddProducts(columns, rows, correlation, (b, a) => Weight(a, b), onSecond);
    }

    /// <summary>A threshold moves chance between the cells on its two sides: the density along their common edge.</summary>
    private static void AddProducts(
        OrderedMargin own,
        OrderedMargin other,
        double r,
        Func<int, int, double> weight,
        Span<double> products
    )
    {
        double sd = Math.Sqrt(1 - r * r);
        for (int a = 0; a < products.Length; a++)
        {
            double threshold = own.Thresholds[a];
            double below = 0;
            for (int b = 0; b < other.Count; b++)
            {
                double upTo = b < other.Count - 1 ? Gaussian.Cdf((other.Thresholds[b] - r * threshold) / sd) : 1;
                products[a] += (upTo - below) * (weight(a, b) - weight(a + 1, b));
                below = upTo;
            }
            products[a] *= Gaussian.Density(threshold);
        }
    }

    private static double OverCell(Matrix corners, int a, int b) =>
        corners.At(a + 1, b + 1) - corners.At(a, b + 1) - corners.At(a + 1, b) + corners.At(a, b);

    private void Tabulate(Workspace workspace)
    {
        int width = counts.Columns;
        Span<int> cells = workspace.Span<int>(counts.Rows * width);
        byte[] ofRows = rows.Categories;
        byte[] ofColumns = columns.Categories;
        for (int i = 0; i < ofRows.Length; i++)
        {
            cells[ofRows[i] * width + ofColumns[i]]++;
        }
        for (int a = 0; a < rows.Count; a++)
        {
            for (int b = 0; b < columns.Count; b++)
            {
                counts.At(a, b) = cells[a * width + b];
            }
        }
    }

    /// <summary>As in lavaan and Mplus, the one empty cell of a 2 x 2 table gets half a case, and the margins are kept.</summary>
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

    private void MoveTo(double r)
    {
        bool hasSeries = Math.Abs(r) <= TetrachoricSeries.Reach;
        if (hasSeries)
        {
            TetrachoricSeries.Sum(rows.Series, columns.Series, r, covariances);
        }
        double exponent = -1 / (2 * (1 - r * r));
        double peak = 1 / (2 * Math.PI * Math.Sqrt(1 - r * r));
        for (int a = 0; a < rows.Thresholds.Length; a++)
        {
            for (int b = 0; b < columns.Thresholds.Length; b++)
            {
                double s = rows.Thresholds[a];
                double t = columns.Thresholds[b];
                double covariance = hasSeries ? covariances.At(a, b) : Gaussian.IndicatorCovariance(s, t, r);
                cumulative.At(a + 1, b + 1) = rows.Shares[a] * columns.Shares[b] + covariance;
                densities.At(a + 1, b + 1) = peak * Math.Exp(exponent * (s * s - 2 * r * s * t + t * t));
            }
        }
        for (int a = 0; a < rows.Count; a++)
        {
            for (int b = 0; b < columns.Count; b++)
            {
                chances.At(a, b) = Math.Max(SmallestChance, OverCell(cumulative, a, b));
                cellScores.At(a, b) = OverCell(densities, a, b) / chances.At(a, b);
            }
        }
    }
}
