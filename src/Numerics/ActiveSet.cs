using System.Numerics.Tensors;

namespace Sim.Numerics;

/// <summary>
/// Constraints that hold as equalities, linearised at a point and each solved for one variable by Gauss-Jordan
/// elimination (Nocedal and Wright, 2006, section 15.3). One that follows from the earlier ones is left out.
/// </summary>
internal sealed class ActiveSet
{
    /// <summary>An inequality is active within this many standard errors of its boundary.</summary>
    private const double ActiveWithin = 1e-6;

    /// <summary>A constraint is redundant if the earlier ones leave less than this share of its gradient.</summary>
    private const double RankTolerance = 1e-8;

    /// <summary>A gradient and then the value, for each constraint that is kept.</summary>
    private readonly Matrix rows;
    private readonly List<int> pivots = [];
    private readonly int size;

    /// <param name="constraints">Those among them that are equalities or at their boundary are taken.</param>
    /// <param name="x">The point.</param>
    /// <param name="scales">A rough standard error of each variable, so that units do not matter.</param>
    /// <param name="workspace">Holds the set.</param>
    public ActiveSet(
        IReadOnlyList<IConstraint> constraints,
        ReadOnlySpan<double> x,
        ReadOnlySpan<double> scales,
        Workspace workspace
    )
    {
        size = x.Length;
        rows = workspace.Matrix(constraints.Count, size + 1);
        foreach (IConstraint constraint in constraints)
        {
            Span<double> row = rows.Row(Rank);
            constraint.Gradient(x, row[..size]);
            row[size] = constraint.ValueAt(x);
            if (constraint.IsEquality || row[size] <= ActiveWithin * ScaleOf(row, scales))
            {
                Add(row, scales);
            }
        }
    }

    public int Rank => pivots.Count;

    /// <summary>The rough standard error of a function with this gradient.</summary>
    public static double ScaleOf(ReadOnlySpan<double> gradient, ReadOnlySpan<double> scales)
    {
        double squares = 0;
        for (int k = 0; k < scales.Length; k++)
        {
            double term = gradient[k] * scales[k];
            squares += term * term;
        }
        return Math.Sqrt(squares);
    }

    /// <summary>Each variable's standard error if the others were known, at the objective's last gradient.</summary>
    public static void FillScales(INewtonObjective objective, Span<double> scales, Workspace workspace)
    {
        using Workspace.Mark scope = workspace.Scope();
        Matrix curvature = workspace.Matrix(scales.Length, scales.Length);
        objective.Curvature(curvature, exact: false);
        for (int k = 0; k < scales.Length; k++)
        {
            scales[k] = curvature[k, k] > 0 ? 1 / Math.Sqrt(curvature[k, k]) : 1;
        }
    }

    /// <summary>One Newton step from the point onto the constraints. It meets a bound of 0 exactly.</summary>
    public void Project(Span<double> x)
    {
        for (int i = 0; i < Rank; i++)
        {
            x[pivots[i]] -= rows[i, size];
        }
    }

    /// <summary>Z, whose columns span the directions in which the constraints go on holding.</summary>
    public Matrix Tangent(Workspace workspace)
    {
        Matrix tangent = workspace.Matrix(size, size - Rank);
        foreach ((int column, int variable) in Enumerable.Range(0, size).Except(pivots).Index())
        {
            tangent[variable, column] = 1;
            for (int i = 0; i < Rank; i++)
            {
                tangent[pivots[i], column] = -rows[i, variable];
            }
        }
        return tangent;
    }

    private void Add(Span<double> row, ReadOnlySpan<double> scales)
    {
        double whole = ScaleOf(row, scales);
        for (int i = 0; i < Rank; i++)
        {
            TensorPrimitives.MultiplyAdd(rows.Row(i), -row[pivots[i]], row, row);
        }
        if (!(ScaleOf(row, scales) > RankTolerance * whole))
        {
            return;
        }
        int pivot = 0;
        for (int k = 1; k < size; k++)
        {
            if (Math.Abs(row[k] * scales[k]) > Math.Abs(row[pivot] * scales[pivot]))
            {
                pivot = k;
            }
        }
        TensorPrimitives.Divide(row, row[pivot], row);
        for (int i = 0; i < Rank; i++)
        {
            TensorPrimitives.MultiplyAdd(row, -rows[i, pivot], rows.Row(i), rows.Row(i));
        }
        pivots.Add(pivot);
    }
}
