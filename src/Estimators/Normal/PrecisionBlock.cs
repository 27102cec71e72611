using System.Runtime.CompilerServices;
using Sim.Numerics;

namespace Sim.Estimators.Normal;

/// <summary>
/// The covariance of some variables given all others: the inverse of their block of the precision matrix.
/// </summary>
internal static class PrecisionBlock
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool TryInvert(
        Matrix precision,
        ReadOnlySpan<int> variables,
        Matrix block,
        ref LogProduct determinant
    )
    {
        if (variables.Length == 1)
        {
            double only = precision.At(variables[0], variables[0]);
            block.At(0, 0) = 1 / only;
            determinant.Multiply(only);
            return only > 0;
        }
        if (variables.Length == 2)
        {
            double a = precision.At(variables[0], variables[0]);
            double b = precision.At(variables[0], variables[1]);
            double c = precision.At(variables[1], variables[1]);
            double blockDeterminant = a * c - b * b;
            double reciprocal = 1 / blockDeterminant;
            block.At(0, 0) = c * reciprocal;
            block.At(0, 1) = -b * reciprocal;
            block.At(1, 0) = -b * reciprocal;
            block.At(1, 1) = a * reciprocal;
            determinant.Multiply(blockDeterminant);
            return a > 0 && blockDeterminant > 0;
        }
        for (int a = 0; a < variables.Length; a++)
        {
            block.VectorAt(a, block.VectorsPerRow - 1) = Lanes.Zero;
            for (int b = 0; b < variables.Length; b++)
            {
                block.At(a, b) = precision.At(variables[a], variables[b]);
            }
        }
        return Inverse.TryPositiveDefinite(block, ref determinant);
    }
}
