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

    public static SemModel Checked(SemModel model)
    {
        int excess = model.FreeCount - model.MomentCount;
        if (excess > 0)
        {
            throw model.Table.Syntax.Place.Fault(
                $"the model is not identified: it has {model.FreeCount} free parameters for {model.MomentCount} "
                    + $"means, variances and covariances. Fix or remove at least {excess}."
            );
        }
        int redundant = FirstRedundant(model);
        if (redundant >= 0)
        {
            Parameter parameter = model.Table.Parameters[Array.FindIndex(model.Slots, slot => slot.Free == redundant)];
            throw parameter.Place.Fault(
                $"the model is not identified: no data can tell '{parameter.Term}' apart from the other parameters. "
                    + "Fix a parameter, or give each factor a scale and enough indicators."
            );
        }
        return model;
    }

    /// <summary>The first free parameter whose derivatives depend on those of the earlier ones; -1 if none.</summary>
    private static int FirstRedundant(SemModel model)
    {
        var workspace = new Workspace();
        var implied = new ImpliedMoments(model, workspace);
        if (!implied.TryMoveTo(ArbitraryPoint(model)))
        {
            return -1;
        }
        var derivatives = new ModelDerivatives(implied, workspace);
        derivatives.Update();
        Matrix weights = workspace.Matrix(model.ObservedCount, model.ObservedCount);
        for (int j = 0; j < weights.Rows; j++)
        {
            weights[j, j] = 1 / (Math.Abs(implied.Observed.Covariance[j, j]) + 1e-8);
        }
        Matrix gram = workspace.Matrix(model.FreeCount, model.FreeCount);
        derivatives.AddNormalHessian(1, weights, weights, workspace.Matrix(1, weights.Rows), gram);

        // A constraint may have no value at this point; the fit then decides.
        return double.IsFinite(Vectors.Dot(gram, gram)) ? Cholesky.FactorSemidefinite(gram, RankTolerance) : -1;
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
