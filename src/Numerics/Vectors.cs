using System.Numerics;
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

    /// <summary>One lane of a vector in memory. Past 7 it runs on into the vectors that follow.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ref double Lane(ref Lanes vector, int lane) =>
        ref Unsafe.Add(ref Unsafe.As<Lanes, double>(ref vector), lane);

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

    public static void AddScaled(Matrix target, double factor, Matrix source) =>
        AddScaled(All(target), factor, All(source));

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

    public static void MeanOfRows(Matrix data, Matrix mean)
    {
        for (int v = 0; v < data.VectorsPerRow; v++)
        {
            Lanes sum = Lanes.Zero;
            for (int i = 0; i < data.Rows; i++)
            {
                sum += data.VectorAt(i, v);
            }
            mean.VectorAt(0, v) = sum / data.Rows;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Largest(Lanes x)
    {
        Vector256<double> half = Vector256.MaxNative(x.GetLower(), x.GetUpper());
        Vector128<double> quarter = Vector128.MaxNative(half.GetLower(), half.GetUpper());
        return Math.Max(quarter[0], quarter[1]);
    }

    /// <summary>
    /// exp(x) for x at most 0, to 15 digits, and 1e-304 below -700. Unlike Vector512.Exp it has no special cases, and
    /// is inlined. With x = k ln 2 + r, this is 2^k times the Taylor series of exp(r).
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes ExpOfNegative(Lanes x)
    {
        // Adding 1.5 x 2^52 rounds to a whole number and leaves it in the low bits.
        const double rounder = 6755399441055744.0;
        x = Vector512.MaxNative(x, Splat(-700));
        Lanes shifted = MultiplyAdd(x, Splat(1.4426950408889634), Splat(rounder)),
            k = shifted - Splat(rounder);
        Lanes r = MultiplyAdd(k, Splat(-1.9082149292705877e-10), MultiplyAdd(k, Splat(-0.6931471803691238), x)),
            r2 = r * r,
            r4 = r2 * r2;
        Lanes low = MultiplyAdd(MultiplyAdd(r, Splat(1.0 / 6), Splat(1.0 / 2)), r2, r + Lanes.One);
        Lanes middle = MultiplyAdd(
            MultiplyAdd(r, Splat(1.0 / 5040), Splat(1.0 / 720)),
            r2,
            MultiplyAdd(r, Splat(1.0 / 120), Splat(1.0 / 24))
        );
        Lanes high = MultiplyAdd(
            MultiplyAdd(r, Splat(1.0 / 39916800), Splat(1.0 / 3628800)),
            r2,
            MultiplyAdd(r, Splat(1.0 / 362880), Splat(1.0 / 40320))
        );
        Lanes series = MultiplyAdd(MultiplyAdd(MultiplyAdd(r4, Splat(1.0 / 479001600), high), r4, middle), r4, low);
        return (series.AsInt64() + (shifted.AsInt64() << 52)).AsDouble();
    }

    /// <summary>Sorts each lane by itself, with Batcher's merge exchange (Knuth, 1998, algorithm 5.2.2M).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void SortByLane(Span<Lanes> values)
    {
        ref Lanes first = ref MemoryMarshal.GetReference(values);
        nint top = (nint)BitOperations.RoundUpToPowerOf2((uint)values.Length) / 2;
        for (nint p = top; p > 0; p /= 2)
        {
            for (nint q = top, r = 0, d = p; d > 0; d = q - p, q /= 2, r = p)
            {
                for (nint i = r, end = values.Length - d; i < end; i = (((i | p) + 1) & ~p) | r)
                {
                    ref Lanes low = ref Unsafe.Add(ref first, i),
                        high = ref Unsafe.Add(ref first, i + d);
                    (low, high) = (Vector512.MinNative(low, high), Vector512.MaxNative(low, high));
                }
            }
        }
    }
}
