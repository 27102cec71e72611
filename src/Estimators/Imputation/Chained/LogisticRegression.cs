using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Sim.Models;
using Sim.Numerics;

namespace Sim.Estimators.Imputation.Chained;

/// <summary>
/// <c>mi-logreg</c> for items with two values (Rubin, 1987, pp. 169-170): a normal draw of the coefficients around
/// their estimate, with <see cref="PseudoObservations"/> against separation.
/// </summary>
internal sealed class LogisticRegression : IConditionalModel
{
    /// <summary>A step that lowers the deviance by less than this is the last.</summary>
    private const double Tolerance = 1e-6;

    private const int MostSteps = 25;

    private readonly Chains chains;
    private readonly LaneTable estimates;
    private readonly LaneTable information;

    public LogisticRegression(Chains chains)
    {
        this.chains = chains;
        estimates = new LaneTable(chains.Size, chains.Size, chains.Workspace);
        information = new LaneTable(chains.Size, chains.Size, chains.Workspace);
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
        Logistic.ToProbabilities(draws);
        (double low, double high) = chains.EndsOf(item.Index);
        foreach (ref double value in MemoryMarshal.Cast<Lanes, double>(draws))
        {
            value = random.Uniform() <= value ? high : low;
        }
    }

    /// <summary>Fits the item, and leaves the factor of the information in the chains' regression.</summary>
    public Span<Lanes> Estimate(IncompleteItem item)
    {
        using Workspace.Mark scope = chains.Workspace.Scope();
        var pseudo = new PseudoObservations(chains, item);

        // The last sweep's estimate is close, but only from zero is every Newton step sure to go downhill.
        Span<Lanes> estimate = estimates.Row(item.Column);
        if (!TryConverge(item, pseudo, estimate, givesUp: true))
        {
            estimate.Clear();
            TryConverge(item, pseudo, estimate, givesUp: false);
        }
        return estimate;
    }

    private bool TryConverge(IncompleteItem item, in PseudoObservations pseudo, Span<Lanes> estimate, bool givesUp)
    {
        using Workspace.Mark scope = chains.Workspace.Scope();
        Span<Lanes> step = chains.Workspace.Span<Lanes>(chains.Size);
        Lanes previous = Vectors.Splat(double.MaxValue);
        for (int iteration = 0; iteration < MostSteps; iteration++)
        {
            information.Clear();
            step.Clear();
            AddCases(item, estimate, step);
            pseudo.Add(estimate, step, information);
            Lanes decrement = SolveNewtonStep(item, step);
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

    /// <summary>Adds the observed cases' gradient and information.</summary>
    private void AddCases(IncompleteItem item, ReadOnlySpan<Lanes> estimate, Span<Lanes> gradient)
    {
        using Workspace.Mark scope = chains.Workspace.Scope();
        int[] rows = item.Observed;
        double high = chains.Summary.Highest[item.Index];
        Span<Lanes> residuals = chains.Workspace.Uncleared<Lanes>(rows.Length);
        Matrix sds = chains.Workspace.Matrix(rows.Length, Matrix.LaneCount);
        chains.Data.Predict(rows, estimate, residuals);
        Logistic.ToProbabilities(residuals);
        for (int k = 0; k < rows.Length; k++)
        {
            Lanes probability = residuals[k];
            double outcome = chains.Items.At(rows[k], item.Index) == high ? 1 : 0;
            residuals[k] = Vectors.Splat(outcome) - probability;
            sds.VectorAt(k, 0) = Vector512.Sqrt(probability * (Lanes.One - probability));
        }
        chains.Data.AddCrossProducts(1, rows, sds, information, chains.Workspace);
        chains.Data.AddWeightedRows(rows, residuals, gradient);
    }

    /// <summary>Turns the gradient into the step, and returns the Newton decrement.</summary>
    private Lanes SolveNewtonStep(IncompleteItem item, Span<Lanes> step)
    {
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
