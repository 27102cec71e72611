using Sim.Estimators.Analyses;
using Sim.Models.Sem;
using Sim.Models.Syntax;
using Sim.Numerics;

namespace Sim.Estimators.Solutions;

/// <summary>
/// A factor scaled by its variance fits equally well with either sign. Estimates can be averaged only once one is
/// chosen. Factors are settled from the lowest order up, so a higher one sees its indicators as they will stay.
/// </summary>
internal static class SignAlignment
{
    private const double Rounding = 1e-12;

    /// <summary>Whether some factor has no loading fixed on an observed variable, and so may be free to turn.</summary>
    public static bool HasOpenSign(SemModel model)
    {
        bool IsMarker(int slot) => model.Slots[slot].Fixed is not null && model.Slots[slot].Row < model.ObservedCount;
        return model.FactorsUpwards.Any(factor => !model.LoadingsOf[factor].Any(IsMarker));
    }

    /// <summary>Turns each factor that points the wrong way, where the constraints allow it. True if any was.</summary>
    public static bool TryAlign(SemModel model, FitRules rules, Span<double> free, Workspace workspace)
    {
        bool turned = false;
        for (int position = 0; position < model.FactorsUpwards.Length; position++)
        {
            int[] loadings = model.LoadingsOf[model.FactorsUpwards[position]];
            int counted = rules.AlignBySum ? loadings.Length : Math.Min(1, loadings.Length);
            double direction = 0;
            for (int i = 0; i < counted; i++)
            {
                direction += model.Slots[loadings[i]].Value.Evaluate(free);
            }
            if (direction < 0)
            {
                turned |= TryTurn(model, position, free, workspace);
            }
        }
        return turned;
    }

    /// <summary>Turns each factor whose pattern of loadings runs against the reference's. True if any was.</summary>
    /// <param name="implied">The moments at <paramref name="free"/>.</param>
    /// <param name="reference">The free parameters of another solution.</param>
    /// <param name="free">Those to turn.</param>
    /// <param name="workspace">Scratch memory.</param>
    public static bool TryMatch(
        ImpliedMoments implied,
        ReadOnlySpan<double> reference,
        Span<double> free,
        Workspace workspace
    )
    {
        SemModel model = implied.Model;
        bool turned = false;
        for (int position = 0; position < model.FactorsUpwards.Length; position++)
        {
            if (Congruence(implied, model.FactorsUpwards[position], reference, free) < 0)
            {
                turned |= TryTurn(model, position, free, workspace);
            }
        }
        return turned;
    }

    /// <summary>
    /// The inner product of the two sets of loadings, with the indicators standardized so that their units do not
    /// count. A factor without loadings is judged by its slopes.
    /// </summary>
    private static double Congruence(
        ImpliedMoments implied,
        int factor,
        ReadOnlySpan<double> reference,
        ReadOnlySpan<double> free
    )
    {
        bool isMeasured = implied.Model.LoadingsOf[factor].Length > 0;
        double sum = 0;
        foreach (ref readonly Slot slot in implied.Model.Slots.AsSpan())
        {
            if (slot.Column == factor && (isMeasured ? slot.Kind == TermKind.Loading : slot.IsPath))
            {
                double variance = Math.Abs(implied.All.Covariance[slot.Row, slot.Row]);
                sum += slot.Value.Evaluate(reference) * slot.Value.Evaluate(free) / variance;
            }
        }
        return sum;
    }

    /// <summary>
    /// Turns the factor at a position of the upward order. Where a fixed value or a constraint ties a later factor to
    /// it, as equal loadings do over time, that one turns too.
    /// </summary>
    private static bool TryTurn(SemModel model, int position, Span<double> free, Workspace workspace)
    {
        using Workspace.Mark scope = workspace.Scope();
        Span<double> turned = workspace.Doubles(free.Length);
        Span<bool> turns = workspace.Span<bool>(model.Variables.Count);
        ReadOnlySpan<int> later = model.FactorsUpwards.AsSpan(position + 1);
        turns[model.FactorsUpwards[position]] = true;
        while (Turn(model, turns, free, turned) is Slot broken)
        {
            int tied = later.Contains(broken.Column) && !turns[broken.Column] ? broken.Column : broken.Row;
            if (!later.Contains(tied) || turns[tied])
            {
                return false;
            }
            turns[tied] = true;
        }
        turned.CopyTo(free);
        return true;
    }

    /// <summary>
    /// Fills in the turned parameters, and returns a slot that they leave with a wrong value, if any.
    /// </summary>
    private static Slot? Turn(SemModel model, ReadOnlySpan<bool> turns, ReadOnlySpan<double> free, Span<double> turned)
    {
        free.CopyTo(turned);
        foreach (Slot slot in model.Slots)
        {
            if (slot.Free >= 0 && Sign(slot, turns) < 0)
            {
                turned[slot.Free] = -free[slot.Free];
            }
        }
        foreach (Slot slot in model.Slots)
        {
            double wanted = Sign(slot, turns) * slot.Value.Evaluate(free);
            if (!(Math.Abs(slot.Value.Evaluate(turned) - wanted) <= Rounding * Math.Abs(wanted)))
            {
                return slot;
            }
        }
        return null;
    }

    /// <summary>A slot changes sign if exactly one of its ends turns. An intercept has only one end.</summary>
    private static int Sign(in Slot slot, ReadOnlySpan<bool> turns)
    {
        bool columnTurns = slot.Kind != TermKind.Intercept && turns[slot.Column];
        return turns[slot.Row] == columnTurns ? 1 : -1;
    }
}
