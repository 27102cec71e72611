using Sim.Models.Data;
using Sim.Models.Syntax;
using Sim.Numerics;

namespace Sim.Models.Sem;

/// <summary>
/// The moments that a model implies at given parameter values. With paths A, residual covariances S and intercepts m,
/// E = (I - A)^-1 gives the means E m and covariances C = E S E' of all variables.
/// </summary>
internal sealed class ImpliedMoments
{
    private readonly Matrix intercepts;
    private readonly Matrix scratch;
    private readonly Matrix point;

    public ImpliedMoments(SemModel model, Workspace workspace)
    {
        int all = model.Variables.Count;
        Model = model;
        Effects = workspace.Matrix(all, all);
        Residuals = workspace.Matrix(all, all);
        All = Moments.Zero(all, workspace);
        Observed = Moments.Zero(model.ObservedCount, model.ThresholdCount, workspace);
        intercepts = workspace.Matrix(1, all);
        scratch = workspace.Matrix(all, all);
        point = workspace.Matrix(1, model.FreeCount);
    }

    public SemModel Model { get; }

    public ReadOnlySpan<double> Free => point.Row(0);

    /// <summary>E', so that entry [j, i] is the total effect of j's residual on i.</summary>
    public Matrix Effects { get; }

    /// <summary>S.</summary>
    public Matrix Residuals { get; }

    public Moments All { get; }

    public Moments Observed { get; }

    public double ValueOf(in Slot slot) =>
        slot.Free >= 0 ? point.At(0, slot.Free) : slot.Fixed ?? slot.Value.Evaluate(Free);

    /// <summary>False where the paths form a loop without a solution, or a scale factor is not positive.</summary>
    public bool TryMoveTo(ReadOnlySpan<double> free)
    {
        free.CopyTo(point.Row(0));
        SetResidualMoments();
        if (!TrySetEffects())
        {
            return false;
        }
        Products.Multiply(intercepts, Effects, All.Mean);
        Products.Multiply(Residuals, Effects, scratch);
        Products.TransposeMultiply(Effects, scratch, All.Covariance);
        int size = Observed.Size;
        All.Mean.Row(0)[..size].CopyTo(Observed.Mean.Row(0));
        for (int i = 0; i < size; i++)
        {
            All.Covariance.Row(i)[..size].CopyTo(Observed.Covariance.Row(i));
        }
        return Model.Responses?.TryApply(this) ?? true;
    }

    private void SetResidualMoments()
    {
        Matrix residuals = Residuals;
        foreach (ref readonly Slot slot in Model.Slots.AsSpan())
        {
            if (slot.Kind == TermKind.Covariance)
            {
                residuals.SetSymmetric(slot.Row, slot.Column, ValueOf(slot));
            }
            else if (slot.Kind == TermKind.Intercept)
            {
                intercepts[0, slot.Row] = ValueOf(slot);
            }
        }
    }

    /// <summary>
    /// Without a loop, a variable's effects are its own plus those of the variables it points at, and nothing is
    /// inverted.
    /// </summary>
    private bool TrySetEffects()
    {
        Effects.SetIdentity();
        if (Model.PathsBackwards is int[] ordered)
        {
            foreach (int path in ordered)
            {
                ref readonly Slot slot = ref Model.Slots[path];
                Vectors.AddScaled(Effects.Vectors(slot.Column), ValueOf(slot), Effects.Vectors(slot.Row));
            }
            return true;
        }
        foreach (Slot slot in Model.Slots.Where(slot => slot.IsPath))
        {
            Effects[slot.Column, slot.Row] = -ValueOf(slot);
        }
        return Inverse.TryWithoutExchanges(Effects);
    }
}
