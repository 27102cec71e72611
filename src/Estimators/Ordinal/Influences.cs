using Sim.Numerics;

namespace Sim.Estimators.Ordinal;

/// <summary>Each case's influence on each statistic. The constants among the packed moments are left out.</summary>
internal sealed class Influences
{
    private readonly Workspace workspace;
    private readonly int cases;

    /// <summary>The position of each statistic among the packed moments.</summary>
    private readonly int[] positions;
    private readonly Matrix byCase;

    public Influences(ResponseMoments statistics, int rows, Workspace workspace)
    {
        this.workspace = workspace;
        cases = statistics.Cases;
        positions = [.. Enumerable.Range(0, statistics.PackedLength).Except(statistics.Constants)];
        byCase = workspace.Matrix(rows, positions.Length);
    }

    /// <param name="packed">A position among the packed moments.</param>
    public Column On(int packed) => new(byCase, Array.BinarySearch(positions, packed));

    public void Set(Margin margin)
    {
        foreach ((int k, int packed) in margin.Rows.Index())
        {
            On(packed).CopyFrom(margin.Influence.Row(k));
        }
    }

    /// <summary>The sum of the products over the cases, with lavaan's divisor.</summary>
    public void FillCovariance(Matrix omega)
    {
        Matrix products = workspace.Matrix(positions.Length, positions.Length);
        Products.AddCrossProduct(cases / (cases - 1.0), byCase, products);
        for (int a = 0; a < positions.Length; a++)
        {
            ReadOnlySpan<double> source = products.Row(a);
            Span<double> target = omega.Row(positions[a]);
            for (int b = 0; b < source.Length; b++)
            {
                target[positions[b]] = source[b];
            }
        }
    }
}
