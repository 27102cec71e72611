using System.Runtime.CompilerServices;

namespace Sim.Numerics;

/// <summary>The logarithm of a product of positive numbers, taking a logarithm only when the product nears overflow.</summary>
internal struct LogProduct()
{
    private double product = 1;
    private double logarithm;

    public readonly double Log => logarithm + Math.Log(product);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Multiply(double factor)
    {
        product *= factor;
        if (product is > 1e100 or < 1e-100)
        {
            (logarithm, product) = (Log, 1);
        }
    }
}
