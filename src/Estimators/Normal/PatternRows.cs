using System.Runtime.Intrinsics;
using Sim.Models.Data;
using Sim.Numerics;

namespace Sim.Estimators.Normal;

/// <summary>
/// Incomplete data reduced to what a normal likelihood needs. Values are centred at the observed means and are 0 where
/// missing. A row x with weight u has the residual x - u mu. A pattern with many cases is replaced by rows with the
/// same sums: its mean (u = root n) and the Cholesky factor of its scatter (u = 0). So cost stops growing with the
/// cases.
/// </summary>
internal sealed class PatternRows
{
    private const double SmallestPivotShare = 1e-13;

    /// <summary>For each pattern, all bits set in the lanes of its observed variables.</summary>
    private readonly Matrix observed;
    private readonly int[] holeRows;
    private readonly int[] holeColumns;

    public PatternRows(Matrix data, MissingPatterns patterns, Workspace workspace, double priorCases = 0)
    {
        Source = patterns;
        Size = data.Columns;
        Summary = new ColumnSummary(data, workspace);
        List<Pattern> kept = new(patterns.Count);
        PriorCases = priorCases;
        int priorRows = priorCases > 0 ? Size : 0;
        int mostRows = priorRows;
        for (int g = 0; g < patterns.Count; g++)
        {
            mostRows += Math.Min(patterns.Rows(g).Length, Size + 1);
        }
        Values = workspace.Matrix(mostRows, Size);
        Weights = workspace.Matrix(1, mostRows);
        observed = workspace.Matrix(patterns.Count, Size);
        if (priorRows > 0)
        {
            kept.Add(AddPrior());
        }
        int next = priorRows;
        int holes = 0;
        foreach (int g in patterns.ByNumberMissing())
        {
            ReadOnlySpan<int> rows = patterns.Rows(g);
            if (patterns.Missing(g).Length == Size)
            {
                continue;
            }
            for (int v = 0; v < data.VectorsPerRow; v++)
            {
                observed.VectorAt(g, v) = ~Vector512.IsNaN(data.VectorAt(rows[0], v));
            }
            int count = rows.Length > Size + 1 ? Compress(data, g, next, workspace) : Copy(data, g, next);
            kept.Add(new Pattern(g, rows.Length, next, count, holes, patterns.Missing(g).Length));
            holes += count * patterns.Missing(g).Length;
            next += count;
            Cases += rows.Length;
            MissingValues += (double)rows.Length * patterns.Missing(g).Length;
        }
        Patterns = [.. kept];
        Values = Values.Slice(0, next);
        Weights = Weights.Reshape(1, next);
        holeRows = new int[holes];
        holeColumns = new int[holes];
        ListHoles();
    }

    public MissingPatterns Source { get; }

    public int Size { get; }

    /// <summary>The cases with at least one observed value.</summary>
    public int Cases { get; }

    /// <summary>The strength of a <see cref="RidgePrior"/>, whose rows stand first, as a pattern with u = 0.</summary>
    public double PriorCases { get; }

    public double MissingValues { get; }

    public ColumnSummary Summary { get; }

    public Pattern[] Patterns { get; }

    public Matrix Values { get; }

    /// <summary>One row with the u of each row of values.</summary>
    public Matrix Weights { get; }

    /// <summary>The missing values, row by row.</summary>
    public Holes Holes => new(holeRows, holeColumns);

    public ReadOnlySpan<int> Missing(in Pattern pattern) => holeColumns.AsSpan(pattern.FirstHole, pattern.MissingCount);

    private Pattern AddPrior()
    {
        for (int j = 0; j < Size; j++)
        {
            Values[j, j] = Math.Sqrt(PriorCases * Summary.Variance[j]);
        }
        return new Pattern(Id: -1, PriorCases, FirstRow: 0, RowCount: Size, FirstHole: 0, MissingCount: 0);
    }

    private void ListHoles()
    {
        int hole = 0;
        foreach (Pattern pattern in Patterns)
        {
            ReadOnlySpan<int> missing = pattern.MissingCount > 0 ? Source.Missing(pattern.Id) : [];
            for (int row = pattern.FirstRow; row < pattern.FirstRow + pattern.RowCount; row++)
            {
                foreach (int column in missing)
                {
                    holeRows[hole] = row;
                    holeColumns[hole] = column;
                    hole++;
                }
            }
        }
    }

    private void Gather(Matrix data, int pattern, Matrix target)
    {
        ReadOnlySpan<int> rows = Source.Rows(pattern);
        for (int v = 0; v < data.VectorsPerRow; v++)
        {
            Lanes mean = Summary.Mean.VectorAt(0, v);
            Lanes seen = observed.VectorAt(pattern, v);
            for (int i = 0; i < rows.Length; i++)
            {
                target.VectorAt(i, v) = (data.VectorAt(rows[i], v) - mean) & seen;
            }
        }
    }

    private int Copy(Matrix data, int pattern, int first)
    {
        int count = Source.Rows(pattern).Length;
        Gather(data, pattern, Values.Slice(first, count));
        Weights.Row(0).Slice(first, count).Fill(1);
        return count;
    }

    private int Compress(Matrix data, int pattern, int first, Workspace workspace)
    {
        using Workspace.Mark scope = workspace.Scope();
        Matrix cases = workspace.Matrix(Source.Rows(pattern).Length, Size);
        Matrix scatter = workspace.Matrix(Size, Size);
        Matrix mean = Values.Slice(first, 1);
        Gather(data, pattern, cases);
        Moments.Centre(cases, mean);
        double rootOfCases = Math.Sqrt(cases.Rows);
        Weights[0, first] = rootOfCases;
        Vectors.Scale(mean, rootOfCases);
        Products.AddUpperProduct(1, cases, cases, scatter);
        Cholesky.FactorSemidefinite(scatter, SmallestPivotShare);
        int count = 1;
        for (int j = 0; j < Size; j++)
        {
            if (scatter[j, j] > 0)
            {
                scatter.Row(j).CopyTo(Values.Row(first + count));
                count++;
            }
        }
        return count;
    }
}

/// <summary>A pattern of missing values, its number of cases, and the rows and holes that stand for them.</summary>
internal readonly record struct Pattern(
    int Id,
    double Cases,
    int FirstRow,
    int RowCount,
    int FirstHole,
    int MissingCount
);
