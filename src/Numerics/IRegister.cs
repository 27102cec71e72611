namespace Sim.Numerics;

/// <summary>
/// One vector register of a processor. A kernel that is generic in it is compiled for each width, and must do the
/// arithmetic of each entry in the same order in all of them.
/// </summary>
internal interface IRegister<T>
    where T : unmanaged, IRegister<T>
{
    /// <summary>The doubles in it.</summary>
    static abstract int Width { get; }

    /// <summary>How many such registers the processor has.</summary>
    static abstract int Count { get; }

    static abstract T operator +(T a, T b);

    static abstract T operator -(T a, T b);

    static abstract T operator *(T a, T b);

    static abstract T Splat(double value);

    /// <summary>sum += a b, fused where the processor can. In this form the compiler leaves the sum where it is.</summary>
    static abstract void AddProduct(ref T sum, T a, T b);

    /// <summary>Adds the upper half to the lower until one double is left.</summary>
    double Sum();
}
