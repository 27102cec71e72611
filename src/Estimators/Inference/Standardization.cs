using Sim.Models.Sem;
using Sim.Models.Syntax;
using Sim.Numerics;

namespace Sim.Estimators.Inference;

/// <summary>Parameters with every variable at variance 1, as lavaan's std.all.</summary>
internal static class Standardization
{
    /// <summary>What a slot's value is multiplied by. A covariance becomes the correlation of its residuals.</summary>
    public static double FactorOf(in Slot slot, ImpliedMoments implied)
    {
        Matrix covariance = implied.All.Covariance;
        double variance = covariance[slot.Row, slot.Row];
        return slot switch
        {
            { IsPath: true } => Math.Sqrt(covariance[slot.Column, slot.Column]) / Math.Sqrt(variance),
            { IsVariance: true } => 1 / variance,
            { Kind: TermKind.Intercept or TermKind.Threshold } => 1 / Math.Sqrt(variance),
            { Kind: TermKind.Scaling } => Math.Sqrt(variance),
            _ => 1 / Math.Sqrt(implied.Residuals[slot.Row, slot.Row] * implied.Residuals[slot.Column, slot.Column]),
        };
    }

    /// <summary>The derivatives of the standardized slots (rows) in the free parameters.</summary>
    /// <param name="implied">The solution.</param>
    /// <param name="values">The standardized slots there.</param>
    /// <param name="workspace">Holds the result.</param>
    public static Matrix Jacobian(ImpliedMoments implied, ReadOnlySpan<double> values, Workspace workspace)
    {
        SemModel model = implied.Model;
        Matrix ofSlots = workspace.Matrix(model.Slots.Length, model.FreeCount);
        foreach ((int slot, int free, Expression derivative) in model.DerivativesOfAllSlots)
        {
            ofSlots[slot, free] = derivative.Evaluate(implied.Free);
        }
        Matrix ofLogSds = LogSdJacobian(implied, ofSlots, workspace);

        // The product rule: each factor is a product of powers of standard deviations.
        Matrix jacobian = workspace.Matrix(model.Slots.Length, model.FreeCount);
        for (int k = 0; k < model.Slots.Length; k++)
        {
            ref readonly Slot slot = ref model.Slots[k];
            Span<Lanes> row = jacobian.Vectors(k);
            Vectors.AddScaled(row, FactorOf(slot, implied), ofSlots.Vectors(k));
            if (slot is { Kind: TermKind.Covariance, IsVariance: false })
            {
                foreach (int side in (ReadOnlySpan<int>)[slot.Row, slot.Column])
                {
                    double weight = -values[k] / (2 * implied.Residuals[side, side]);
                    Vectors.AddScaled(row, weight, ofSlots.Vectors(model.VarianceOf[side]));
                }
                continue;
            }
            Vectors.AddScaled(row, (slot.IsVariance ? -2 : -1) * values[k], ofLogSds.Vectors(slot.Row));
            if (slot.IsPath)
            {
                Vectors.AddScaled(row, values[k], ofLogSds.Vectors(slot.Column));
            }
        }
        return jacobian;
    }

    /// <summary>The derivatives of the logarithm of every variable's standard deviation.</summary>
    private static Matrix LogSdJacobian(ImpliedMoments implied, Matrix ofSlots, Workspace workspace)
    {
        SemModel model = implied.Model;
        Matrix effects = implied.Effects;
        Matrix covariance = implied.All.Covariance;
        Matrix inSlots = workspace.Matrix(model.Variables.Count, model.Slots.Length);
        for (int v = 0; v < inSlots.Rows; v++)
        {
            for (int k = 0; k < model.Slots.Length; k++)
            {
                ref readonly Slot slot = ref model.Slots[k];
                double partner = slot switch
                {
                    { IsPath: true } => covariance[slot.Column, v],
                    { IsVariance: true } => effects[slot.Row, v] / 2,
                    { Kind: TermKind.Covariance } => effects[slot.Column, v],
                    _ => 0,
                };
                inSlots[v, k] = effects[slot.Row, v] * partner / covariance[v, v];
            }
        }
        return Products.Of(inSlots, ofSlots, workspace);
    }
}
