using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Sim.Numerics;

namespace Sim.Estimators.Imputation.Chained;

internal static class Logistic
{
    private const double LargestLogit = 30;

    /// <summary>Replaces each logit by its probability.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void ToProbabilities(Span<Lanes> logits)
    {
        foreach (ref Lanes logit in logits)
        {
            Lanes odds = Vectors.ExpOfNegative(
                Vector512.MaxNative(-Vector512.Abs(logit), Vectors.Splat(-LargestLogit))
            );
            Lanes numerator = Vector512.ConditionalSelect(Vector512.LessThan(logit, Lanes.Zero), odds, Lanes.One);
            logit = numerator / (Lanes.One + odds);
        }
    }
}
