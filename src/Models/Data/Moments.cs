using Sim.Numerics;

namespace Sim.Models.Data;

/// <summary>Means, as one row, and covariances with divisor N.</summary>
internal readonly record struct Moments(Matrix Mean, Matrix Covariance)
{
    /// <summary>Those of the ordered variables, as one row. Without any it has no columns.</summary>
    public Matrix Thresholds { get; init; }

    public int Size => Mean.Columns;

    /// <summary>Whether some variance is no more than rounding leaves when a constant is centred.</summary>
    public bool HasConstant
    {
        get
        {
            const double Rounding = 1e-26;
            for (int j = 0; j < Size; j++)
            {
                if (Covariance[j, j] <= Rounding * Mean[0, j] * Mean[0, j])
                {
                    return true;
                }
            }
            return false;
        }
    }

    /// <summary>The length of <see cref="Pack"/>, without thresholds.</summary>
    public static int PackedLength(int size) => size * (size + 3) / 2;

    /// <summary>Where <see cref="Pack"/> puts a covariance.</summary>
    public static int PositionOf(int first, int second, int size)
    {
        int row = Math.Min(first, second);
        return size + row * size - row * (row - 1) / 2 + Math.Abs(first - second);
    }

    public static Moments Zero(int size) => new(new Matrix(1, size), new Matrix(size, size));

    public static Moments Zero(int size, Workspace workspace) =>
        new(workspace.Matrix(1, size), workspace.Matrix(size, size));

    public static Moments Zero(int size, int thresholds, Workspace workspace) =>
        Zero(size, workspace) with
        {
            Thresholds = thresholds == 0 ? default : workspace.Matrix(1, thresholds),
        };

    public static Moments Of(Matrix complete, Workspace workspace)
    {
        Moments moments = Zero(complete.Columns, workspace);
        using Workspace.Mark scope = workspace.Scope();
        Matrix centred = workspace.Copy(complete);
        Centre(centred, moments.Mean);
        Products.AddCrossProduct(1.0 / complete.Rows, centred, moments.Covariance);
        return moments;
    }

    /// <summary>Subtracts the column means from complete data, and leaves them in <paramref name="mean"/>.</summary>
    public static void Centre(Matrix data, Matrix mean)
    {
        Vectors.MeanOfRows(data, mean);
        for (int v = 0; v < data.VectorsPerRow; v++)
        {
            Lanes centre = mean.VectorAt(0, v);
            for (int i = 0; i < data.Rows; i++)
            {
                data.VectorAt(i, v) -= centre;
            }
        }
    }

    /// <summary>The means, then the upper triangle of the covariances row by row (lavaan's vech order), then any thresholds.</summary>
    public void Pack(Span<double> packed)
    {
        Mean.Row(0).CopyTo(packed);
        int position = Size;
        for (int i = 0; i < Size; i++)
        {
            Covariance.Row(i)[i..].CopyTo(packed[position..]);
            position += Size - i;
        }
        if (Thresholds.Columns > 0)
        {
            Thresholds.Row(0).CopyTo(packed[position..]);
        }
    }

    /// <summary>These moments less the others, packed in one row.</summary>
    public void PackDifference(Moments others, Matrix difference, Workspace workspace)
    {
        using Workspace.Mark scope = workspace.Scope();
        Matrix packed = workspace.Matrix(1, difference.Columns);
        Pack(difference.Row(0));
        others.Pack(packed.Row(0));
        Vectors.AddScaled(difference, -1, packed);
    }

    public void CopyTo(Moments target)
    {
        Mean.CopyTo(target.Mean);
        Covariance.CopyTo(target.Covariance);
    }

    public Moments Select(IReadOnlyList<int> variables)
    {
        Moments chosen = Zero(variables.Count);
        for (int i = 0; i < variables.Count; i++)
        {
            chosen.Mean[0, i] = Mean[0, variables[i]];
            for (int j = 0; j < variables.Count; j++)
            {
                chosen.Covariance[i, j] = Covariance[variables[i], variables[j]];
            }
        }
        return chosen;
    }
}
