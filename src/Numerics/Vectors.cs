using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Sim.Numerics;

/// <summary>
/// Operations on padded rows. <c>Lanes</c> is <c>Vector512&lt;double&gt;</c>, which the runtime splits into narrower
/// vectors, or scalars, on a processor without AVX-512.
/// </summary>
internal static class Vectors
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes Splat(double value) => Vector512.Create(value);

    /// <summary>a b + c, fused where the processor can.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes MultiplyAdd(Lanes a, Lanes b, Lanes c) => Vector512.MultiplyAddEstimate(a, b, c);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Dot(ReadOnlySpan<Lanes> a, ReadOnlySpan<Lanes> b) => Vector512.Sum(DotByLane(a, b));

    /// <summary>Eight dot products at once, one in each lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes DotByLane(ReadOnlySpan<Lanes> a, ReadOnlySpan<Lanes> b)
    {
        ref Lanes other = ref MemoryMarshal.GetReference(b[..a.Length]);
        Lanes sum = Lanes.Zero;
        for (int v = 0; v < a.Length; v++)
        {
            sum = MultiplyAdd(a[v], Unsafe.Add(ref other, v), sum);
        }
        return sum;
    }

    /// <summary>target += factor source.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddScaled(Span<Lanes> target, Lanes factor, ReadOnlySpan<Lanes> source)
    {
        ref Lanes other = ref MemoryMarshal.GetReference(source[..target.Length]);
        for (int v = 0; v < target.Length; v++)
        {
            target[v] = MultiplyAdd(factor, Unsafe.Add(ref other, v), target[v]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddScaled(Span<Lanes> target, double factor, ReadOnlySpan<Lanes> source) =>
        AddScaled(target, Splat(factor), source);

    public static void AddScaled(Matrix target, double factor, Matrix source) => AddScaled(All(target), factor, All(source));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Scale(Span<Lanes> target, double factor)
    {
        foreach (ref Lanes vector in target)
        {
            vector *= factor;
        }
    }

    public static void Scale(Matrix target, double factor) => Scale(All(target), factor);

    /// <summary>The sum of the products of corresponding entries: tr(A'B).</summary>
    public static double Dot(Matrix a, Matrix b) => Dot(All(a), All(b));

    public static Span<Lanes> All(Matrix matrix) => MemoryMarshal.Cast<double, Lanes>(matrix.Storage);
}
