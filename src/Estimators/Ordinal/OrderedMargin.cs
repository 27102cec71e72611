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
    private readonly int variables;
    private readonly double[] shares;
    private readonly int observed;

    /// <param name="values">With NaN for what is missing.</param>
    /// <param name="categories">The values that it can have, in order.</param>
    /// <param name="among">Its position among so many variables.</param>
    /// <param name="positions">Those of its thresholds among all; none if the moments omit them.</param>
    /// <param name="workspace">Holds its matrices.</param>
    public OrderedMargin(
        ReadOnlySpan<double> values,
        double[] categories,
        (int Variable, int Variables) among,
        int[] positions,
        Workspace workspace
    )
    {
        variable = among.Variable;
        variables = among.Variables;
        Count = categories.Length;
        Rows = Array.ConvertAll(positions, position => Moments.PackedLength(variables) + position);
        Categories = new ushort[values.Length];
        var counts = new int[Count + 1];
        double[] middles = [.. categories.Zip(categories.Skip(1), (lower, upper) => (lower + upper) / 2)];
        for (int i = 0; i < values.Length; i++)
        {
            int category = double.IsNaN(values[i]) ? Count : PositionOf(values[i], categories, middles);
            if (category < 0)
            {
                Outcome = new(Problems.Singular, "a value is none of its categories; impute it with mi or mi-pmm");
                category = Count;
            }
            Categories[i] = (ushort)category;
            counts[category]++;
        }
        if (Array.IndexOf(counts, 0, 0, Count) is int empty and >= 0)
        {
            Outcome |= new Outcome(
                Problems.Singular,
                $"no case has the category {Numbers.Exact(categories[empty])}; merge it with a neighbour"
            );
        }
        Present = [.. Enumerable.Range(0, Count).Where(category => counts[category] > 0)];
        observed = values.Length - counts[Count];
        shares = [.. Enumerable.Range(1, Count - 1).Select(k => (double)counts.Take(k).Sum() / observed)];
        Thresholds = Outcome.IsOk ? Array.ConvertAll(shares, Gaussian.Quantile) : [];
        Series = TetrachoricSeries.CoefficientsOf(Thresholds, workspace);
        Densities = Array.ConvertAll(Thresholds, Gaussian.Density);
        ByCategory = workspace.Matrix(Thresholds.Length, Count + 1);
        Influence = workspace.Matrix(Outcome.IsOk ? Rows.Length : 0, values.Length);
        FillInfluence();
    }

    /// <summary>The number of categories.</summary>
    public int Count { get; }

    /// <summary>The categories that some case has.</summary>
    public int[] Present { get; }

    /// <summary>Each case's, from 0, or <see cref="Count"/> if it is missing.</summary>
    public ushort[] Categories { get; }

    public double[] Thresholds { get; }

    /// <summary>The share of the cases below each threshold.</summary>
    public ReadOnlySpan<double> Shares => shares;

    public Matrix Series { get; }

    /// <summary>The normal density at each threshold.</summary>
    public double[] Densities { get; }

    /// <summary>A row for each threshold, with the influence of a case in each category.</summary>
    public Matrix ByCategory { get; }

    public override void Write(Moments moments)
    {
        moments.Covariance[variable, variable] = 1;
        foreach ((int row, double threshold) in Rows.Zip(Thresholds))
        {
            moments.Thresholds[0, row - Moments.PackedLength(variables)] = threshold;
        }
    }

    /// <summary>The thresholds with their standard errors, for a sample of so many cases.</summary>
    public IEnumerable<Estimate> Estimates(int cases) =>
        Thresholds.Select(
            (threshold, k) =>
            {
                double variance = shares[k] * (1 - shares[k]) / observed * cases / (cases - 1);
                return new Estimate(threshold, Math.Sqrt(variance) / Densities[k]);
            }
        );

    /// <summary>Values come back from their deviations, and so may be off by rounding.</summary>
    private static int PositionOf(double value, double[] categories, double[] middles)
    {
        // A count has no branch that the data would make unpredictable.
        int nearest = 0;
        foreach (double middle in middles)
        {
            nearest += value > middle ? 1 : 0;
        }

        return Math.Abs(value - categories[nearest]) <= Rounding * (categories[^1] - categories[0]) ? nearest : -1;
    }

    private void FillInfluence()
    {
        for (int k = 0; k < Thresholds.Length; k++)
        {
            Span<double> ofCategory = ByCategory.Row(k);
            double slope = 1 / (observed * Densities[k]);
            ofCategory[..(k + 1)].Fill((1 - shares[k]) * slope);
            ofCategory[(k + 1)..Count].Fill(-shares[k] * slope);
        }

        ushort[] categories = Categories;
        for (int k = 0; k < Influence.Rows; k++)
        {
            ReadOnlySpan<double> ofCategory = ByCategory.Row(k);
            Span<double> row = Influence.Row(k);
            for (int i = 0; i < row.Length; i++)
            {
                row[i] = ofCategory[categories[i]];
            }
        }
    }
}
