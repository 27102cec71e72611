using Sim.Models.Syntax;
using Sim.Numerics;

namespace Sim.Models.Sem;

/// <summary>
/// A model is identified almost everywhere or almost nowhere, so the rank of its derivatives at one arbitrary point
/// decides (Bekker, Merckens and Wansbeek, 1994).
/// </summary>
internal static class Identification
{
    private const double RankTolerance = 1e-11;
    private const int ProjectionSteps = 50;

    public static SemModel Checked(SemModel model)
    {
        int free = model.FreeCount - model.EqualityRank;
        int excess = free - model.MomentCount;
        if (excess > 0)
        {
            throw model.Table.Syntax.Place.Fault(
                $"the model is not identified: it has {free} free parameters for {model.MomentCount} "
                    + $"means, variances and covariances. Fix or remove at least {excess}."
            );
        }
        int redundant = FirstRedundant(model);
        if (redundant >= 0)
        {
            Parameter parameter = model.Table.Parameters[Array.FindIndex(model.Slots, slot => slot.Free == redundant)];
            throw parameter.Place.Fault(
                $"the model is not identified: no data can tell '{model.ReportedAs(parameter.Term)}' apart from the other parameters. "
                    + "Fix a parameter, or give each factor a scale and enough indicators."
            );
        }
        return model;
    }

    public static int EqualityRank(SemModel model)
    {
        Restriction[] equalities = Array.FindAll(model.Restrictions, each => each.IsEquality);
        return equalities.Length == 0 ? 0 : Linearised(equalities, PointOnEqualities(model), new Workspace()).Rank;
    }

    private static ActiveSet Linearised(Restriction[] equalities, double[] point, Workspace workspace) =>
        new(equalities, point, [.. point.Select(_ => 1.0)], workspace);

    /// <summary>
    /// Equalities may depend on each other only where they hold, as a b == c d and a / c == d / b do.
    /// </summary>
    private static double[] PointOnEqualities(SemModel model)
    {
        double[] point = ArbitraryPoint(model);
        Restriction[] equalities = Array.FindAll(model.Restrictions, each => each.IsEquality);
        for (int count = 1; count <= equalities.Length; count++)
        {
            double[] moved = [.. point];
            var workspace = new Workspace();
            for (int step = 0; step < ProjectionSteps; step++)
            {
                using Workspace.Mark scope = workspace.Scope();
                Linearised(equalities[..count], moved, workspace).Project(moved);
            }
            point = equalities.All(each => double.IsFinite(each.ValueAt(moved))) ? moved : point;
        }
        return point;
    }

    /// <summary>The first free parameter whose derivatives depend on those of the earlier ones; -1 if none.</summary>
    private static int FirstRedundant(SemModel model)
    {
        var workspace = new Workspace();
        var implied = new ImpliedMoments(model, workspace);
        double[] point = PointOnEqualities(model);
        if (!implied.TryMoveTo(point))
        {
            return -1;
        }
        var derivatives = new ModelDerivatives(implied, workspace);
        derivatives.Update();
        Matrix gram = GramOf(implied, derivatives, workspace);
        Matrix normal = workspace.Matrix(1, model.FreeCount);
        foreach (Restriction equality in model.Restrictions.Where(each => each.IsEquality))
        {
            equality.Gradient(point, normal.Row(0));
            Products.AddTransposeProduct(1 / Vectors.Dot(normal, normal), normal, normal, gram);
        }

        // A constraint may have no value at this point; the fit then decides.
        return double.IsFinite(Vectors.Dot(gram, gram)) ? Cholesky.FactorSemidefinite(gram, RankTolerance) : -1;
    }

    /// <summary>The inner products of the moments' derivatives, in units that make them comparable.</summary>
    private static Matrix GramOf(ImpliedMoments implied, ModelDerivatives derivatives, Workspace workspace)
    {
        SemModel model = implied.Model;
        Matrix gram = workspace.Matrix(model.FreeCount, model.FreeCount);
        if (model.Responses is not null)
        {
            Products.AddCrossProduct(1, derivatives.Jacobian(), gram);
            return gram;
        }
        Matrix weights = workspace.Matrix(model.ObservedCount, model.ObservedCount);
        for (int j = 0; j < weights.Rows; j++)
        {
            weights[j, j] = 1 / (Math.Abs(implied.Observed.Covariance[j, j]) + 1e-8);
        }
        derivatives.AddNormalHessian(1, weights, weights, workspace.Matrix(1, weights.Rows), gram);
        return gram;
    }

    /// <summary>Slopes have either sign and shrink with their number, so that variances stay of one size.</summary>
    private static double[] ArbitraryPoint(SemModel model)
    {
        RandomStream random = RandomStream.FromSeed(0);
        var point = new double[model.FreeCount];
        foreach (Slot slot in model.Slots.Where(slot => slot.Free >= 0))
        {
            double value = random.Uniform() + (slot.IsVariance ? 1 : 0.3);
            if (slot.Kind == TermKind.Regression)
            {
                double sign = random.Below(2) == 0 ? -1 : 1;
                value *= sign / Math.Sqrt(model.PathsInto[slot.Row].Length);
            }
            point[slot.Free] = value;
        }
        return point;
    }
}
