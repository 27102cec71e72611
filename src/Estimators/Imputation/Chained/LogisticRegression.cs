using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Sim.Models;
using Sim.Numerics;

namespace Sim.Estimators.Imputation.Chained;

/// <summary>
/// <c>mi-logreg</c> for items with two values (Rubin, 1987, pp. 169-170): a normal draw of the coefficients around
/// their estimate, with the pseudo-observations of White, Daniel and Royston (2010) against separation, as in mice.
/// </summary>
internal sealed class LogisticRegression : IConditionalModel
{
    /// <summary>A step that lowers the deviance by less than this is the last.</summary>
    private const double Tolerance = 1e-6;

    private const int MostSteps = 25;
    private const double LargestLogit = 30;

    private readonly Chains chains;
    private readonly LaneTable estimates;
    private readonly LaneTable information;
    private readonly int[] rowSpace;

    public LogisticRegression(Chains chains)
    {
        this.chains = chains;
        estimates = new LaneTable(chains.Size, chains.Size, chains.Workspace);
        information = new LaneTable(chains.Size, chains.Size, chains.Workspace);
        rowSpace = new int[chains.Data.Rows];
        foreach (IncompleteItem item in chains.Incomplete)
        {
            double low = chains.Summary.Lowest[item.Index];
            double high = chains.Summary.Highest[item.Index];
            bool IsBetween(int row) => chains.Items[row, item.Index] != low && chains.Items[row, item.Index] != high;
            if (Array.Exists(item.Observed, IsBetween))
            {
                throw new InputException(
                    $"mi-logreg imputes items with two values, and '{item.Name}' has more. Use mi-pmm."
                );
            }
        }
    }

    public void Reset() => estimates.Clear();

    public void Draw(IncompleteItem item, RandomStream random, Span<Lanes> draws)
    {
        using Workspace.Mark scope = chains.Workspace.Scope();
        Span<Lanes> estimate = Estimate(item);
        Span<Lanes> drawn = chains.Workspace.Span<Lanes>(chains.Size);
        random.FillNormal(MemoryMarshal.Cast<Lanes, double>(drawn[..^1]));
        chains.Regression.BackSolve(drawn);
        Vectors.AddScaled(drawn, 1, estimate);
        chains.Data.Predict(item.Missing, drawn, draws);
        foreach (ref Lanes value in draws)
        {
            value = Probability(value);
        }
        (double low, double high) = Ends(item.Index);
        foreach (ref double value in MemoryMarshal.Cast<Lanes, double>(draws))
        {
            value = random.Uniform() <= value ? high : low;
        }
    }

    /// <summary>Fits the item, and leaves the factor of the information in the chains' regression.</summary>
    public Span<Lanes> Estimate(IncompleteItem item)
    {
        using Workspace.Mark scope = chains.Workspace.Scope();
        int predictors = chains.Size - 2;
        Memory<int> rows = rowSpace.AsMemory(0, item.Observed.Length + 2 * predictors);
        item.Observed.CopyTo(rows);
        AddPseudoObservations(item, rows.Span[item.Observed.Length..]);

        // The last sweep's estimate is close, but only from zero is every Newton step sure to go downhill.
        Span<Lanes> estimate = estimates.Row(item.Column);
        if (!TryConverge(item, rows, estimate, givesUp: true))
        {
            estimate.Clear();
            TryConverge(item, rows, estimate, givesUp: false);
        }
        return estimate;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes Probability(Lanes logit)
    {
        Lanes odds = Vectors.ExpOfNegative(Vector512.MaxNative(-Vector512.Abs(logit), Vectors.Splat(-LargestLogit)));
        Lanes numerator = Vector512.ConditionalSelect(Vector512.LessThan(logit, Lanes.Zero), odds, Lanes.One);
        return numerator / (Lanes.One + odds);
    }

    /// <summary>An item's lowest and highest value, on the centred scale.</summary>
    private (double Low, double High) Ends(int item)
    {
        double mean = chains.Summary.Mean[0, item];
        return (chains.Summary.Lowest[item] - mean, chains.Summary.Highest[item] - mean);
    }

    /// <summary>
    /// Two rows a predictor, half a standard deviation from its mean, each standing for one case of either outcome.
    /// </summary>
    private void AddPseudoObservations(IncompleteItem item, Span<int> rows)
    {
        int cases = chains.Items.Rows;
        int next = 0;
        LaneTable data = chains.Data;
        LaneTable products = chains.Products;
        Span<Lanes> means = chains.Workspace.Span<Lanes>(chains.Size);
        for (int j = 0; j < means.Length; j++)
        {
            means[j] = products[j, 0] / cases;
        }
        for (int j = 1; j < means.Length; j++)
        {
            if (j == item.Column)
            {
                continue;
            }
            Lanes squares = Vector512.Max(Lanes.Zero, products[j, j] - means[j] * products[j, 0]);
            Lanes halfSd = Vector512.Sqrt(squares / (cases - 1)) / 2;
            (double low, double high) = Ends(j - 1);
            for (int side = -1; side <= 1; side += 2)
            {
                int row = cases + next;
                rows[next] = row;
                next++;
                means.CopyTo(data.Row(row));
                data[row, j] = Vector512.ClampNative(means[j] + side * halfSd, Vectors.Splat(low), Vectors.Splat(high));
            }
        }
    }

    private bool TryConverge(IncompleteItem item, ReadOnlyMemory<int> cases, Span<Lanes> estimate, bool givesUp)
    {
        ReadOnlySpan<int> rows = cases.Span;
        Workspace workspace = chains.Workspace;
        using Workspace.Mark scope = workspace.Scope();
        Span<Lanes> residuals = workspace.Span<Lanes>(rows.Length);
        Matrix weights = workspace.Matrix(rows.Length, Matrix.LaneCount);
        Span<Lanes> step = workspace.Span<Lanes>(chains.Size);
        double pseudoWeight = (chains.Size - 1.0) / (rows.Length - item.Observed.Length);
        double high = chains.Summary.Highest[item.Index];
        Lanes previous = Vectors.Splat(double.MaxValue);
        for (int iteration = 0; iteration < MostSteps; iteration++)
        {
            chains.Data.Predict(rows, estimate, residuals);
            for (int k = 0; k < rows.Length; k++)
            {
                double outcome = 0.5;
                double weight = pseudoWeight;
                if (k < item.Observed.Length)
                {
                    outcome = chains.Items.At(rows[k], item.Index) == high ? 1.0 : 0.0;
                    weight = 1;
                }
                Lanes probability = Probability(residuals[k]);
                residuals[k] = (Vectors.Splat(outcome) - probability) * weight;
                weights.VectorAt(k, 0) = probability * (Lanes.One - probability) * weight;
            }
            Lanes decrement = SolveNewtonStep(item, cases, residuals, weights, step);
            Vectors.AddScaled(estimate, 1, step);
            if (Vector512.LessThanAll(decrement, Vectors.Splat(Tolerance)))
            {
                return true;
            }
            if (givesUp && !Vector512.LessThanAll(decrement, previous + Vectors.Splat(Tolerance)))
            {
                return false;
            }
            previous = decrement;
        }
        return false;
    }

    /// <summary>Fills <paramref name="step"/>, and returns the Newton decrement.</summary>
    private Lanes SolveNewtonStep(
        IncompleteItem item,
        ReadOnlyMemory<int> rows,
        ReadOnlySpan<Lanes> residuals,
        Matrix weights,
        Span<Lanes> step
    )
    {
        information.Clear();
        step.Clear();
        chains.Data.AddCrossProducts(1, rows, weights, information, chains.Workspace);
        chains.Data.AddWeightedRows(rows.Span, residuals, step);

        // With the gradient in the outcome's place, the regression solves for the Newton step.
        for (int j = 0; j < step.Length; j++)
        {
            information.Symmetric(item.Column, j) = step[j];
        }
        chains.Regression.Factor(information, item.Column, information);
        chains.Regression.Projection.CopyTo(step);
        Lanes decrement = Vectors.DotByLane(chains.Regression.Projection, step);
        chains.Regression.BackSolve(step);
        return decrement;
    }
}
