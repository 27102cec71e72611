using Sim.Models.Data;
using Sim.Models.Syntax;
using Sim.Numerics;

namespace Sim.Models.Sem;

/// <summary>
/// From the moments of latent responses to what ordered data can show of them (Muthén, 1984): the thresholds d (tau - mu)
/// and the covariances d d' Sigma, for scale factors d. Their means and variances are then the constants 0 and 1.
/// </summary>
internal sealed class ResponseMap
{
    private readonly SemModel model;
    private readonly int[] scaleSlots;
    private readonly int[] thresholdSlots;
    private readonly Dictionary<int, int> scaleSlotOf;
    private readonly FirstDerivative[] derivatives;

    public ResponseMap(SemModel model)
    {
        this.model = model;
        int[] SlotsOf(TermKind kind) =>
            [
                .. Enumerable
                    .Range(0, model.Slots.Length)
                    .Where(k => model.Slots[k].Kind == kind)
                    .OrderBy(k => model.Slots[k].Row),
            ];
        scaleSlots = SlotsOf(TermKind.Scaling);
        thresholdSlots = SlotsOf(TermKind.Threshold);
        scaleSlotOf = scaleSlots.ToDictionary(slot => model.Slots[slot].Row);
        derivatives = [.. model.FirstDerivatives.Where(each => model.Slots[each.Slot].IsOfResponse)];
    }

    /// <summary>The positions of the ordered variables.</summary>
    public IEnumerable<int> Variables => scaleSlots.Select(slot => model.Slots[slot].Row);

    public int VariableCount => scaleSlots.Length;

    public int ThresholdCount => thresholdSlots.Length;

    private int FirstThresholdRow => Moments.PackedLength(model.ObservedCount);

    /// <summary>A threshold's position in <see cref="Moments.Thresholds"/>.</summary>
    public int PositionOf(int slot) => Array.IndexOf(thresholdSlots, slot);

    /// <summary>Changes the observed moments in place. False unless the scale factors are positive.</summary>
    public bool TryApply(ImpliedMoments implied)
    {
        (Matrix mean, Matrix covariance) = implied.Observed;
        int threshold = 0;
        foreach (int slot in scaleSlots)
        {
            int variable = model.Slots[slot].Row;
            double scale = implied.ValueOf(model.Slots[slot]);
            if (!(scale > 0))
            {
                return false;
            }
            for (; threshold < ThresholdCount && VariableOf(threshold) == variable; threshold++)
            {
                double value = implied.ValueOf(model.Slots[thresholdSlots[threshold]]);
                implied.Observed.Thresholds[0, threshold] = scale * (value - mean[0, variable]);
            }
            for (int other = 0; other < covariance.Rows; other++)
            {
                covariance.SetSymmetric(variable, other, scale * covariance[variable, other]);
            }
            mean[0, variable] = 0;
            covariance[variable, variable] = 1;
        }
        return true;
    }

    /// <summary>Multiplies each response's row by its scale factor.</summary>
    public void ScaleRows(ImpliedMoments implied, Matrix byVariable)
    {
        foreach (int slot in scaleSlots)
        {
            Vectors.Scale(byVariable.Vectors(model.Slots[slot].Row), implied.ValueOf(model.Slots[slot]));
        }
    }

    /// <summary>
    /// Passes the gradient in the thresholds on to the means, and adds what needs no further chain rule.
    /// </summary>
    public void AddGradient(ImpliedMoments implied, Moments inMoments, Span<double> gradient, Workspace workspace)
    {
        using Workspace.Mark scope = workspace.Scope();
        Span<double> packed = workspace.Doubles(FirstThresholdRow + ThresholdCount);
        inMoments.Pack(packed);
        foreach ((int row, int free, double derivative) in DirectDerivatives(implied))
        {
            // One packed covariance stands for two entries.
            gradient[free] += (row < FirstThresholdRow ? 2 : 1) * packed[row] * derivative;
        }
        for (int threshold = 0; threshold < ThresholdCount; threshold++)
        {
            inMoments.Mean[0, VariableOf(threshold)] -= inMoments.Thresholds[0, threshold];
        }
    }

    /// <summary>
    /// Completes the derivatives of the packed moments, which so far hold those of d mu and d d' Sigma at fixed d.
    /// </summary>
    public void Complete(ImpliedMoments implied, Matrix delta)
    {
        for (int threshold = 0; threshold < ThresholdCount; threshold++)
        {
            Vectors.AddScaled(delta.Vectors(FirstThresholdRow + threshold), -1, delta.Vectors(VariableOf(threshold)));
        }
        foreach ((int row, int free, double derivative) in DirectDerivatives(implied))
        {
            delta[row, free] += derivative;
        }
        foreach (int slot in scaleSlots)
        {
            int variable = model.Slots[slot].Row;
            delta.Row(variable).Clear();
            delta.Row(Moments.PositionOf(variable, variable, model.ObservedCount)).Clear();
        }
    }

    private int VariableOf(int threshold) => model.Slots[thresholdSlots[threshold]].Row;

    /// <summary>Of the packed moments, through the thresholds and scale factors themselves.</summary>
    private IEnumerable<(int Row, int Free, double Derivative)> DirectDerivatives(ImpliedMoments implied)
    {
        foreach ((int slot, int free, Expression expression) in derivatives)
        {
            int variable = model.Slots[slot].Row;
            double inner = expression.Evaluate(implied.Free);
            double scale = implied.ValueOf(model.Slots[scaleSlotOf[variable]]);
            if (model.Slots[slot].Kind == TermKind.Threshold)
            {
                yield return (FirstThresholdRow + PositionOf(slot), free, scale * inner);
                continue;
            }
            foreach (int threshold in Enumerable.Range(0, ThresholdCount).Where(k => VariableOf(k) == variable))
            {
                yield return (
                    FirstThresholdRow + threshold,
                    free,
                    implied.Observed.Thresholds[0, threshold] * inner / scale
                );
            }
            foreach (int other in Enumerable.Range(0, model.ObservedCount).Where(other => other != variable))
            {
                int row = Moments.PositionOf(variable, other, model.ObservedCount);
                yield return (row, free, implied.Observed.Covariance[variable, other] * inner / scale);
            }
        }
    }
}
