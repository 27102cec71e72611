using Sim.Models.Syntax;
using Sim.Numerics;

namespace Sim.Models.Sem;

/// <summary>
/// A model is identified almost everywhere or almost nowhere, so the rank of its derivatives at one arbitrary point
/// decides (Bekker, Merckens and Wansbeek, 1994).
/// </summary>
internal static class Identification
{
    public static SemModel Checked(SemModel model)
    {
        if (model.Df < 0)
        {
            throw model.Table.Syntax.Place.Fault(
                $"the model is not identified: it has {model.FreeCount} free parameters for {model.FreeCount + model.Df} means, variances and covariances. Fix or remove at least {-model.Df}."
            );
        }
        if (FirstRedundant(model) is >= 0 and int redundant)
        {
            Parameter parameter = model.Table.Parameters[Array.FindIndex(model.Slots, slot => slot.Free == redundant)];
            throw parameter.Place.Fault(
                $"the model is not identified: no data can tell '{parameter.Term}' apart from the other parameters. Fix a parameter, or give each factor a scale and enough indicators."
            );
        }
        return model;
    }

    private static int FirstRedundant(SemModel model)
    {
        var workspace = new Workspace();
        RandomStream random = RandomStream.FromSeed(0);
        Span<double> point = workspace.Doubles(model.FreeCount);
        foreach (Slot slot in model.Slots.Where(slot => slot.Free >= 0))
        {
            double size = slot.Kind == TermKind.Regression ? 1 / Math.Sqrt(model.PathsInto[slot.Row].Length) : 1;
            point[slot.Free] =
                size
                * (random.Uniform() + (slot.IsVariance ? 1 : 0.3))
                * (slot.Kind == TermKind.Regression && random.Below(2) == 0 ? -1 : 1);
        }
        var implied = new ImpliedMoments(model, workspace);
        if (!implied.TryMoveTo(point))
        {
            return -1;
        }
        var derivatives = new ModelDerivatives(implied, workspace);
        derivatives.Update();
        Matrix weights = workspace.Matrix(model.ObservedCount, model.ObservedCount),
            gram = workspace.Matrix(model.FreeCount, model.FreeCount);
        for (int j = 0; j < weights.Rows; j++)
        {
            weights[j, j] = 1 / (Math.Abs(implied.Observed.Covariance[j, j]) + 1e-8);
        }
        derivatives.AddNormalCurvature(1, weights, weights, workspace.Matrix(1, weights.Rows), gram);

        // A constraint may have no value at this point; the fit then decides.
        return double.IsFinite(Vectors.Dot(gram, gram)) ? Cholesky.FactorSemidefinite(gram, 1e-11) : -1;
    }
}
