using Sim.Estimators.Normal;
using Sim.Numerics;

namespace Sim.Estimators.Statistics;

/// <summary>
/// The sampling covariance of the scales' moments at a maximum of the likelihood, without forming the information. Each
/// moment's direction is solved for by conjugate gradients (Hestenes and Stiefel, 1952), preconditioned by the
/// information of complete data, (a, A) to n (Sigma a, Sigma A Sigma). The steps that it takes depend on the fraction of
/// missing information, and not on the number of items.
/// </summary>
internal sealed class IterativeCovariance
{
    /// <summary>Of a residual's length, relative to the first.</summary>
    private const double Tolerance = 1e-8;

    private const int MostSteps = 500;
    private const int UsualSteps = 20;

    private readonly Expectation step;
    private readonly Workspace shared;
    private readonly MomentBatch items;
    private readonly MomentBatch scales;
    private readonly MissingInformation missing;

    /// <summary>A row for each scale, with its covariances with the items.</summary>
    private readonly Matrix withItems;

    /// <param name="step">The E-step at the estimates.</param>
    /// <param name="covariance">The items' estimated covariances.</param>
    /// <param name="weights">A row for each item and a column for each scale.</param>
    /// <param name="workspace">Scratch memory.</param>
    public IterativeCovariance(Expectation step, Matrix covariance, Matrix weights, Workspace workspace)
    {
        this.step = step;
        shared = workspace;
        items = new MomentBatch(weights.Rows, workspace);
        scales = new MomentBatch(weights.Columns, workspace);
        missing = new MissingInformation(step, items, workspace);
        withItems = workspace.Matrix(weights.Columns, weights.Rows);
        Products.AddTransposeProduct(1, weights, covariance, withItems);
    }

    /// <summary>In multiply-adds.</summary>
    public static double Cost(PatternRows data, int directions)
    {
        double ofDirection = MissingInformation.Cost(data) + 2 * Math.Pow(data.Size, 3);
        return UsualSteps * ofDirection * BatchesFor(directions) * MomentBatch.Width;
    }

    /// <summary>False if the information proves not to be positive definite, or too nearly singular.</summary>
    public bool TryFill(Matrix omega)
    {
        int batches = BatchesFor(omega.Rows);
        int done = 0;
        bool hasFailed = false;
        shared.Cores.ForEach(batches, shared, (batch, workspace) =>
        {
            if (Volatile.Read(ref hasFailed) || !TryFillBatch(batch * MomentBatch.Width, omega, workspace))
            {
                Volatile.Write(ref hasFailed, true);
            }
            shared.OnProgress?.Invoke(
                new WorkDone("parts of the standard errors", Interlocked.Increment(ref done), batches)
            );
        });
        omega.MirrorUpper();
        return !hasFailed;
    }

    private static int BatchesFor(int directions) => (directions + MomentBatch.Width - 1) / MomentBatch.Width;

    /// <summary>target = keep target + factor source, with a keep and a factor for each direction.</summary>
    private static void Combine(Matrix target, Matrix keep, Matrix factor, Matrix source)
    {
        for (int row = 0; row < target.Rows; row++)
        {
            for (int v = 0; v < target.VectorsPerRow; v++)
            {
                Lanes kept = keep.VectorAt(0, v) * target.VectorAt(row, v);
                target.VectorAt(row, v) = Vectors.MultiplyAdd(factor.VectorAt(0, v), source.VectorAt(row, v), kept);
            }
        }
    }

    private bool TryFillBatch(int first, Matrix omega, Workspace workspace)
    {
        int count = Math.Min(MomentBatch.Width, omega.Rows - first);
        if (Solve(DerivativesOf(first, count, workspace), workspace) is not Matrix solution)
        {
            return false;
        }
        Matrix columns = scales.Create(workspace);
        items.AddTransformed(1, withItems, solution, scales, columns, workspace);
        for (int d = 0; d < count; d++)
        {
            for (int moment = 0; moment < omega.Columns; moment++)
            {
                omega[first + d, moment] = columns[moment, d];
            }
        }
        return true;
    }

    /// <summary>With g = Sigma w, a scale's mean moves by g'a along (a, A), and a covariance by g_s'A g_t.</summary>
    private Matrix DerivativesOf(int first, int count, Workspace workspace)
    {
        Matrix derivatives = items.Create(workspace);
        using Workspace.Mark scope = workspace.Scope();
        Matrix units = scales.Create(workspace);
        for (int d = 0; d < count; d++)
        {
            units[first + d, d] = 1;
        }
        foreach (int s in scales.Variables)
        {
            Vectors.Scale(units.Vectors(scales.RowOf(s, s)), 2);
        }
        Matrix withScales = workspace.Matrix(items.Size, scales.Size);
        withItems.TransposeTo(withScales);
        scales.AddTransformed(1, withScales, units, items, derivatives, workspace);
        return derivatives;
    }

    /// <summary>A prior's cases count for the covariances, and not for the means.</summary>
    private void Precondition(Matrix residual, Matrix result, Workspace workspace)
    {
        double allCases = step.Data.Cases + step.Data.PriorCases;
        result.Clear();
        items.AddTransformed(1 / allCases, step.Precision, residual, items, result, workspace);
        Vectors.Scale(result.Slice(0, items.Size), allCases / step.Data.Cases);
    }

    /// <summary>Overwrites the right-hand sides with the residuals.</summary>
    private Matrix? Solve(Matrix residual, Workspace workspace)
    {
        Matrix solution = items.Create(workspace);
        Matrix direction = items.Create(workspace);
        Matrix preconditioned = items.Create(workspace);
        Matrix product = items.Create(workspace);

        // The preconditioner times the direction follows the direction's own recurrence.
        Matrix ofCompleteData = items.Create(workspace);
        Matrix ones = workspace.Matrix(1, MomentBatch.Width);
        Matrix factors = workspace.Matrix(1, MomentBatch.Width);
        Matrix squares = workspace.Matrix(1, MomentBatch.Width);
        Matrix curvatures = workspace.Matrix(1, MomentBatch.Width);
        Span<double> previous = workspace.Doubles(MomentBatch.Width);
        Span<double> enough = workspace.Doubles(MomentBatch.Width);
        ones.Row(0).Fill(1);
        for (int iteration = 0; iteration < MostSteps; iteration++)
        {
            Precondition(residual, preconditioned, workspace);
            items.Dot(residual, preconditioned, squares);
            bool isSolved = true;
            for (int d = 0; d < MomentBatch.Width; d++)
            {
                enough[d] = iteration == 0 ? Tolerance * Tolerance * squares[0, d] : enough[d];
                factors[0, d] = previous[d] > 0 ? squares[0, d] / previous[d] : 0;

                // A direction that is solved gets no more steps.
                previous[d] = squares[0, d] <= enough[d] ? 0 : squares[0, d];
                isSolved &= previous[d] == 0;
            }
            if (isSolved)
            {
                return solution;
            }
            Combine(direction, factors, ones, preconditioned);
            Combine(ofCompleteData, factors, ones, residual);
            ofCompleteData.CopyTo(product);
            missing.SubtractProduct(direction, product, workspace);
            items.Dot(direction, product, curvatures);
            for (int d = 0; d < MomentBatch.Width; d++)
            {
                if (previous[d] != 0 && !(curvatures[0, d] > 0))
                {
                    return null;
                }
                factors[0, d] = previous[d] == 0 ? 0 : previous[d] / curvatures[0, d];
            }
            Combine(solution, ones, factors, direction);
            Vectors.Scale(factors, -1);
            Combine(residual, ones, factors, product);
        }
        return null;
    }
}
