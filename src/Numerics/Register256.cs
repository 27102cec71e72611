using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Sim.Numerics;

/// <summary>Four doubles: AVX2.</summary>
internal struct Register256(Vector256<double> value) : IRegister<Register256>
{
    private Vector256<double> value = value;

    public static int Width => 4;

    public static int Count => 16;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Register256 operator +(Register256 a, Register256 b) => new(a.value + b.value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Register256 operator -(Register256 a, Register256 b) => new(a.value - b.value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Register256 operator *(Register256 a, Register256 b) => new(a.value * b.value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Register256 Splat(double value) => new(Vector256.Create(value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddProduct(ref Register256 sum, Register256 a, Register256 b) =>
        sum.value = Vector256.MultiplyAddEstimate(a.value, b.value, sum.value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly double Sum() => new Register128(value.GetLower() + value.GetUpper()).Sum();
}
