using System.Runtime.CompilerServices;

namespace Sim.Numerics;

/// <summary>Forward substitution within one panel of a Cholesky factor.</summary>
internal static class PanelKernel<T>
    where T : unmanaged, IRegister<T>
{
    private const int AtOnce = 4;

    /// <summary>
    /// From each row of B in the panel, takes the panel's earlier rows times their entries in U, and scales it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Finish(Matrix u, Matrix b, int first, int firstColumn, ReadOnlySpan<double> scales)
    {
        nint stepU = u.Stride;
        nint stepB = b.Stride;
        ref double panel = ref b.At(first, 0);
        nint end = Registers<T>.For(b.Columns) * T.Width;
        for (int j = 0; j < scales.Length; j++)
        {
            ref double entries = ref u.At(first, first + j);
            T scale = T.Splat(scales[j]);
            nint column = firstColumn;
            for (; column + AtOnce * T.Width <= end; column += AtOnce * T.Width)
            {
                T s0 = default;
                T s1 = default;
                T s2 = default;
                T s3 = default;
                nint atB = column;
                for (nint atU = 0; atU < j * stepU; atU += stepU)
                {
                    T entry = T.Splat(Unsafe.Add(ref entries, atU));
                    ref T earlier = ref Registers<T>.At(ref panel, atB);
                    T.AddProduct(ref s0, entry, earlier);
                    T.AddProduct(ref s1, entry, Unsafe.Add(ref earlier, 1));
                    T.AddProduct(ref s2, entry, Unsafe.Add(ref earlier, 2));
                    T.AddProduct(ref s3, entry, Unsafe.Add(ref earlier, 3));
                    atB += stepB;
                }
                ref T row = ref Registers<T>.At(ref panel, atB);
                row = (row - s0) * scale;
                Unsafe.Add(ref row, 1) = (Unsafe.Add(ref row, 1) - s1) * scale;
                Unsafe.Add(ref row, 2) = (Unsafe.Add(ref row, 2) - s2) * scale;
                Unsafe.Add(ref row, 3) = (Unsafe.Add(ref row, 3) - s3) * scale;
            }
            for (; column < end; column += T.Width)
            {
                T sum = default;
                nint atB = column;
                for (nint atU = 0; atU < j * stepU; atU += stepU)
                {
                    T.AddProduct(ref sum, T.Splat(Unsafe.Add(ref entries, atU)), Registers<T>.At(ref panel, atB));
                    atB += stepB;
                }
                ref T row = ref Registers<T>.At(ref panel, atB);
                row = (row - sum) * scale;
            }
        }
    }
}
