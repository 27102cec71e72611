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
            { Kind: TermKind.Intercept } => 1 / Math.Sqrt(variance),
            _ => 1 / Math.Sqrt(implied.Residuals[slot.Row, slot.Row] * implied.Residuals[slot.Column, slot.Column]),
        };
    }
}
