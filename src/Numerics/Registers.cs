using System.Runtime.CompilerServices;

namespace Sim.Numerics;

/// <summary>Unchecked views of memory as registers.</summary>
internal static class Registers<T>
    where T : unmanaged, IRegister<T>
{
    /// <summary>How many make up one <c>Lanes</c>.</summary>
    public static int PerVector
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Matrix.LaneCount / T.Width;
    }

    /// <summary>How many hold so many doubles.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int For(int doubles) => (int)((uint)(doubles + T.Width - 1) / (uint)T.Width);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ref T At(ref double first, nint doubles) =>
        ref Unsafe.As<double, T>(ref Unsafe.Add(ref first, doubles));

    /// <summary>The register at the same lanes, so many vectors further on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ref T Along(ref T first, nint vectors) =>
        ref Unsafe.As<Lanes, T>(ref Unsafe.Add(ref Unsafe.As<T, Lanes>(ref first), vectors));

    /// <summary>One of the registers that make up a vector.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ref T In(ref Lanes vector, nint register) =>
        ref Unsafe.Add(ref Unsafe.As<Lanes, T>(ref vector), register);
}
