using Sim.Estimators.Fits;
using Sim.Models.Data;
using Sim.Models.Input;
using Sim.Numerics;

namespace Sim.Estimators.Ordinal;

/// <summary>The thresholds of an ordered variable: the normal quantiles of its cumulative shares.</summary>
internal sealed class OrderedMargin : Margin
{
    private const double Rounding = 1e-9;

    private readonly int variable;
    private readonly int firstThreshold;
    private readonly double[] shares;
    private readonly int observed;

    /// <param name="values">With NaN for what is missing.</param>
    /// <param name="categories">The values that it can have, in order.</param>
    /// <param name="among">Its position among so many variables.</param>
    /// <param name="firstThreshold">The number of thresholds before its own.</param>
    /// <param name="workspace">Holds <see cref="Series"/>.</param>
    public OrderedMargin(
        ReadOnlySpan<double> values,
        double[] categories,
        (int Variable, int Variables) among,
        int firstThreshold,
        Workspace workspace
    )
    {
        variable = among.Variable;
        this.firstThreshold = firstThreshold;
        Count = categories.Length;
        Rows = [.. Enumerable.Range(Moments.PackedLength(among.Variables) + firstThreshold, Count - 1)];
        Categories = new byte[values.Length];
        var counts = new int[Count + 1];
        for (int i = 0; i < values.Length; i++)
        {
            int category = double.IsNaN(values[i]) ? Count : PositionOf(values[i], categories);
            if (category < 0)
            {
                Outcome = new(Problems.Singular, "a value is none of its categories; impute it with mi or mi-pmm");
                category = Count;
            }
            Categories[i] = (byte)category;
            counts[category]++;
        }
        if (Array.IndexOf(counts, 0, 0, Count) is int empty and >= 0)
        {
            Outcome |= new Outcome(
                Problems.Singular,
                $"no case has the category {Numbers.Exact(categories[empty])}; merge it with a neighbour"
            );
        }
        observed = values.Length - counts[Count];
        shares = [.. Enumerable.Range(1, Count - 1).Select(k => (double)counts.Take(k).Sum() / observed)];
        Thresholds = Outcome.IsOk ? Array.ConvertAll(shares, Gaussian.Quantile) : [];
        Series = TetrachoricSeries.CoefficientsOf(Thresholds, workspace);
    }

    /// <summary>The number of categories.</summary>
    public int Count { get; }

    /// <summary>Each case's, from 0, or <see cref="Count"/> if it is missing.</summary>
    public byte[] Categories { get; }

    public double[] Thresholds { get; }

    /// <summary>The share of the cases below each threshold.</summary>
    public ReadOnlySpan<double> Shares => shares;

    public Matrix Series { get; }

    public override void Write(Moments moments, Matrix influence)
    {
        moments.Covariance[variable, variable] = 1;
        Span<double> ofCategory = stackalloc double[Count + 1];
        for (int k = 0; k < Thresholds.Length; k++)
        {
            moments.Thresholds[0, firstThreshold + k] = Thresholds[k];
            double slope = 1 / (observed * Gaussian.Density(Thresholds[k]));
            ofCategory[..(k + 1)].Fill((1 - shares[k]) * slope);
            ofCategory[(k + 1)..Count].Fill(-shares[k] * slope);
            Span<double> row = influence.Row(Rows[k]);
            for (int i = 0; i < row.Length; i++)
            {
                row[i] = ofCategory[Categories[i]];
            }
        }
    }

    /// <summary>Values come back from their deviations, and so may be off by rounding.</summary>
    private static int PositionOf(double value, double[] categories)
    {
        double allowed = Rounding * (categories[^1] - categories[0]);
        for (int k = 0; k < categories.Length; k++)
        {
            if (Math.Abs(value - categories[k]) <= allowed)
            {
                return k;
            }
        }
        return -1;
    }
}
