using Sim.Estimators.Analyses;
using Sim.Models.Sem;
using Sim.Numerics;

namespace Sim.Estimators.Solutions;

/// <summary>
/// A factor scaled by its variance fits equally well with either sign. Estimates can be averaged only once one is
/// chosen.
/// </summary>
internal static class SignAlignment
{
    private const double Rounding = 1e-12;

    /// <summary>Turns each factor that points the wrong way, where the constraints allow it. True if any was.</summary>
    public static bool TryAlign(SemModel model, FitRules rules, Span<double> free, Workspace workspace)
    {
        bool turned = false;
        foreach (int factor in model.FactorsUpwards)
        {
            int[] loadings = model.LoadingsOf[factor];
            int counted = rules.AlignBySum ? loadings.Length : Math.Min(1, loadings.Length);
            double direction = 0;
            for (int i = 0; i < counted; i++)
            {
                direction += model.Slots[loadings[i]].Value.Evaluate(free);
            }
            if (direction < 0)
            {
                turned |= TryTurn(model, factor, free, workspace);
            }
        }
        return turned;
    }

    private static bool TryTurn(SemModel model, int factor, Span<double> free, Workspace workspace)
    {
        using Workspace.Mark scope = workspace.Scope();
        Span<double> turned = workspace.Doubles(free.Length);
        free.CopyTo(turned);
        foreach (Slot slot in model.Slots)
        {
            if (slot.Free >= 0 && Sign(slot, factor) < 0)
            {
                turned[slot.Free] = -free[slot.Free];
            }
        }
        foreach (Slot slot in model.Slots)
        {
            double wanted = Sign(slot, factor) * slot.Value.Evaluate(free);
            if (!(Math.Abs(slot.Value.Evaluate(turned) - wanted) <= Rounding * Math.Abs(wanted)))
            {
                return false;
            }
        }
        turned.CopyTo(free);
        return true;
    }

    /// <summary>A slot changes sign with the factor if exactly one of its ends is that factor.</summary>
    private static int Sign(in Slot slot, int factor) => (slot.Row == factor) == (slot.Column == factor) ? 1 : -1;
}
