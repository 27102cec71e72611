using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Sim.Numerics;

/// <summary>The loops of <see cref="HoleProducts"/>. Positions are unchecked.</summary>
internal static class HoleKernel<T>
    where T : unmanaged, IRegister<T>
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Dot(ReadOnlySpan<HoleQuad> quads, Matrix rows, Matrix byColumn, Span<double> results)
    {
        ref double firstRow = ref rows.At(0, 0);
        ref double firstColumn = ref byColumn.At(0, 0);
        ref double result = ref MemoryMarshal.GetReference(results);
        nint stride = rows.Stride;
        foreach (ref readonly HoleQuad quad in quads)
        {
            ref double y = ref Unsafe.Add(ref firstColumn, quad.Column * stride);
            ref double x0 = ref Unsafe.Add(ref firstRow, quad.Rows[0] * stride);
            ref double x1 = ref Unsafe.Add(ref firstRow, quad.Rows[1] * stride);
            ref double x2 = ref Unsafe.Add(ref firstRow, quad.Rows[2] * stride);
            ref double x3 = ref Unsafe.Add(ref firstRow, quad.Rows[3] * stride);
            LaneSum<T> s0 = default;
            LaneSum<T> s1 = default;
            LaneSum<T> s2 = default;
            LaneSum<T> s3 = default;
            for (nint at = 0; at < stride; at += Matrix.LaneCount)
            {
                ref Lanes shared = ref Vectors.At(ref y, at);
                s0.Add(ref shared, ref Vectors.At(ref x0, at));
                s1.Add(ref shared, ref Vectors.At(ref x1, at));
                s2.Add(ref shared, ref Vectors.At(ref x2, at));
                s3.Add(ref shared, ref Vectors.At(ref x3, at));
            }
            Unsafe.Add(ref result, quad.Places[0]) = s0.Total();
            Unsafe.Add(ref result, quad.Places[1]) = s1.Total();
            Unsafe.Add(ref result, quad.Places[2]) = s2.Total();
            Unsafe.Add(ref result, quad.Places[3]) = s3.Total();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Add(ReadOnlySpan<HoleQuad> quads, Matrix rows, ReadOnlySpan<double> factors, Matrix byColumn)
    {
        ref double firstRow = ref rows.At(0, 0);
        ref double firstColumn = ref byColumn.At(0, 0);
        ref double factor = ref MemoryMarshal.GetReference(factors);
        nint stride = rows.Stride;
        nint end = Registers<T>.For(rows.Columns) * T.Width;
        foreach (ref readonly HoleQuad quad in quads)
        {
            ref double y = ref Unsafe.Add(ref firstColumn, quad.Column * stride);
            ref double x0 = ref Unsafe.Add(ref firstRow, quad.Rows[0] * stride);
            ref double x1 = ref Unsafe.Add(ref firstRow, quad.Rows[1] * stride);
            ref double x2 = ref Unsafe.Add(ref firstRow, quad.Rows[2] * stride);
            ref double x3 = ref Unsafe.Add(ref firstRow, quad.Rows[3] * stride);
            T f0 = T.Splat(Unsafe.Add(ref factor, quad.Places[0]));
            T f1 = T.Splat(Unsafe.Add(ref factor, quad.Places[1]));
            T f2 = T.Splat(Unsafe.Add(ref factor, quad.Places[2]));
            T f3 = T.Splat(Unsafe.Add(ref factor, quad.Places[3]));
            for (nint at = 0; at < end; at += T.Width)
            {
                T sum = Registers<T>.At(ref y, at);
                T.AddProduct(ref sum, f0, Registers<T>.At(ref x0, at));
                T.AddProduct(ref sum, f1, Registers<T>.At(ref x1, at));
                T.AddProduct(ref sum, f2, Registers<T>.At(ref x2, at));
                T.AddProduct(ref sum, f3, Registers<T>.At(ref x3, at));
                Registers<T>.At(ref y, at) = sum;
            }
        }
    }
}
