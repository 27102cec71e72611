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

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ref Lanes At(ref double first, nint doubles) =>
        ref Unsafe.As<double, Lanes>(ref Unsafe.Add(ref first, doubles));

    /// <summary>a b + c, fused where the processor can.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes MultiplyAdd(Lanes a, Lanes b, Lanes c) => Vector512.MultiplyAddEstimate(a, b, c);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Dot(ReadOnlySpan<Lanes> a, ReadOnlySpan<Lanes> b) => Sum(DotByLane(a, b));

    /// <summary>Of rows without padding. Unlike the library's, its order of summation is the same on any processor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        ReadOnlySpan<Lanes> whole = MemoryMarshal.Cast<double, Lanes>(a);
        double sum = Dot(whole, MemoryMarshal.Cast<double, Lanes>(b));
        for (int i = whole.Length * Matrix.LaneCount; i < a.Length; i++)
        {
            sum += a[i] * b[i];
        }
        return sum;
    }

    /// <summary>Of the lanes, in the order of <see cref="IRegister{T}.Sum"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Sum(Lanes x) => new Register256(x.GetLower() + x.GetUpper()).Sum();

    public static double Sum(ReadOnlySpan<Lanes> row)
    {
        Lanes sum = Lanes.Zero;
        foreach (Lanes vector in row)
        {
            sum += vector;
        }
        return Sum(sum);
    }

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

    /// <summary>Of rows without padding.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddScaled(Span<double> target, double factor, ReadOnlySpan<double> source)
    {
        Span<Lanes> whole = MemoryMarshal.Cast<double, Lanes>(target);
        AddScaled(whole, factor, MemoryMarshal.Cast<double, Lanes>(source));
        for (int i = whole.Length * Matrix.LaneCount; i < target.Length; i++)
        {
            target[i] += factor * source[i];
        }
    }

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
        const double lowestArgument = -700;
        const double log2OfE = 1.4426950408889634;
        const int mantissaBits = 52;

        // ln 2 in two pieces, so that k times the first is exact.
        const double ln2High = 0.6931471803691238;
        const double ln2Low = 1.9082149292705877e-10;

        x = Vector512.MaxNative(x, Splat(lowestArgument));
        Lanes shifted = MultiplyAdd(x, Splat(log2OfE), Splat(rounder));
        Lanes k = shifted - Splat(rounder);
        Lanes r = MultiplyAdd(k, Splat(-ln2High), x);
        r = MultiplyAdd(k, Splat(-ln2Low), r);

        // The terms r^n / n! up to n = 12, by Estrin's scheme. Each group leaves out its lowest power of r.
        Lanes r2 = r * r;
        Lanes r4 = r2 * r2;
        Lanes terms2To3 = MultiplyAdd(r, Splat(1.0 / 6), Splat(1.0 / 2));
        Lanes terms0To3 = MultiplyAdd(terms2To3, r2, r + Lanes.One);
        Lanes terms4To5 = MultiplyAdd(r, Splat(1.0 / 120), Splat(1.0 / 24));
        Lanes terms6To7 = MultiplyAdd(r, Splat(1.0 / 5040), Splat(1.0 / 720));
        Lanes terms4To7 = MultiplyAdd(terms6To7, r2, terms4To5);
        Lanes terms8To9 = MultiplyAdd(r, Splat(1.0 / 362880), Splat(1.0 / 40320));
        Lanes terms10To11 = MultiplyAdd(r, Splat(1.0 / 39916800), Splat(1.0 / 3628800));
        Lanes terms8To11 = MultiplyAdd(terms10To11, r2, terms8To9);
        Lanes terms8To12 = MultiplyAdd(r4, Splat(1.0 / 479001600), terms8To11);
        Lanes terms4To12 = MultiplyAdd(terms8To12, r4, terms4To7);
        Lanes series = MultiplyAdd(terms4To12, r4, terms0To3);

        // Adding k to the exponent multiplies by 2^k.
        return (series.AsInt64() + (shifted.AsInt64() << mantissaBits)).AsDouble();
    }
}
