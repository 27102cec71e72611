using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Sim.Numerics;

/// <summary>Eight doubles: AVX-512.</summary>
internal struct Register512(Vector512<double> value) : IRegister<Register512>
{
    private Vector512<double> value = value;

    public static int Width => 8;

    public static int Count => 32;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Register512 operator +(Register512 a, Register512 b) => new(a.value + b.value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Register512 operator -(Register512 a, Register512 b) => new(a.value - b.value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Register512 operator *(Register512 a, Register512 b) => new(a.value * b.value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Register512 Splat(double value) => new(Vector512.Create(value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddProduct(ref Register512 sum, Register512 a, Register512 b) =>
        sum.value = Vector512.MultiplyAddEstimate(a.value, b.value, sum.value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly double Sum() => new Register256(value.GetLower() + value.GetUpper()).Sum();
}
