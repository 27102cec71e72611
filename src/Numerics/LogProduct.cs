using System.Runtime.CompilerServices;

namespace Sim.Numerics;

/// <summary>
/// The logarithm of a product of positive numbers, taking a logarithm only when the product nears overflow.
/// </summary>
internal struct LogProduct()
{
    private const double LargestProduct = 1e100;
    private const double SmallestProduct = 1e-100;

    private double product = 1;
    private double logarithm;

    public readonly double Log => logarithm + Math.Log(product);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Multiply(double factor)
    {
        product *= factor;
        if (product is > LargestProduct or < SmallestProduct)
        {
            logarithm = Log;
            product = 1;
        }
    }
}
