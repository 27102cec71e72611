using System.Runtime.Intrinsics;
using Sim.Numerics;

namespace Sim.Estimators.Imputation.Chained;

/// <summary>
/// The pseudo-observations of White, Daniel and Royston (2010), as in mice: two rows a predictor, half a standard
/// deviation from its mean, each standing for one case of either outcome. Such a row is the means m plus a shift in one
/// column, so their sums need no table.
/// </summary>
internal readonly ref struct PseudoObservations
{
    private readonly Span<Lanes> means;

    /// <summary>Down and then up, for each column.</summary>
    private readonly Span<Lanes> shifts;
    private readonly int outcome;
    private readonly Workspace workspace;

    public PseudoObservations(Chains chains, IncompleteItem item)
    {
        workspace = chains.Workspace;
        outcome = item.Column;
        means = workspace.Span<Lanes>(chains.Size);
        shifts = workspace.Span<Lanes>(2 * chains.Size);
        int cases = chains.Items.Rows;
        LaneTable products = chains.Products;
        means[0] = Lanes.One;
        for (int j = 1; j < means.Length; j++)
        {
            means[j] = products[j, 0] / cases;
            Lanes squares = Vector512.MaxNative(Lanes.Zero, products[j, j] - means[j] * products[j, 0]);
            Lanes halfSd = Vector512.Sqrt(squares / (cases - 1)) * 0.5;
            (double low, double high) = chains.EndsOf(j - 1);
            shifts[2 * j] = Vector512.MaxNative(-halfSd, Vectors.Splat(low) - means[j]);
            shifts[2 * j + 1] = Vector512.MinNative(halfSd, Vectors.Splat(high) - means[j]);
        }
    }

    /// <summary>Adds their share of the gradient, and of the lower triangle of the information.</summary>
    public void Add(ReadOnlySpan<Lanes> estimate, Span<Lanes> gradient, LaneTable information)
    {
        using Workspace.Mark scope = workspace.Scope();
        double weight = (means.Length - 1.0) / (2 * (means.Length - 2));
        Span<Lanes> probabilities = ProbabilitiesAt(estimate);
        Span<Lanes> weightedShifts = workspace.Span<Lanes>(means.Length);
        Lanes residuals = Lanes.Zero;
        Lanes variances = Lanes.Zero;
        for (int row = 2; row < shifts.Length; row++)
        {
            int j = row / 2;
            if (j == outcome)
            {
                continue;
            }
            Lanes residual = (Vectors.Splat(0.5) - probabilities[row]) * weight;
            Lanes variance = probabilities[row] * (Lanes.One - probabilities[row]) * weight;
            residuals += residual;
            variances += variance;
            gradient[j] += residual * shifts[row];
            weightedShifts[j] += variance * shifts[row];
            information[j, j] += variance * shifts[row] * shifts[row];
        }
        Vectors.AddScaled(gradient, residuals, means);
        AddProductsWithMeans(variances, weightedShifts, information);
    }

    private Span<Lanes> ProbabilitiesAt(ReadOnlySpan<Lanes> estimate)
    {
        Span<Lanes> logits = workspace.Uncleared<Lanes>(shifts.Length);
        Lanes atMeans = Vectors.DotByLane(means, estimate);
        for (int row = 0; row < logits.Length; row++)
        {
            logits[row] = Vectors.MultiplyAdd(shifts[row], estimate[row / 2], atMeans);
        }
        Logistic.ToProbabilities(logits);
        return logits;
    }

    /// <summary>With the sum v of the variances and the weighted shifts a: v m m' + a m' + m a'.</summary>
    private void AddProductsWithMeans(Lanes variances, ReadOnlySpan<Lanes> weightedShifts, LaneTable information)
    {
        for (int j = 0; j < means.Length; j++)
        {
            Span<Lanes> row = information.Row(j)[..(j + 1)];
            Vectors.AddScaled(row, Vectors.MultiplyAdd(variances, means[j], weightedShifts[j]), means);
            Vectors.AddScaled(row, means[j], weightedShifts);
        }
    }
}
