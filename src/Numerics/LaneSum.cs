using System.Runtime.CompilerServices;

namespace Sim.Numerics;

/// <summary>Eight doubles in as many registers as they take.</summary>
internal struct LaneSum<T>
    where T : unmanaged, IRegister<T>
{
    private T first;
    private T second;
    private T third;
    private T fourth;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static LaneSum<T> Of(ref Lanes source)
    {
        ref T from = ref Unsafe.As<Lanes, T>(ref source);
        LaneSum<T> copy = default;
        copy.first = from;
        if (T.Width < 8)
        {
            copy.second = Unsafe.Add(ref from, 1);
        }
        if (T.Width < 4)
        {
            copy.third = Unsafe.Add(ref from, 2);
            copy.fourth = Unsafe.Add(ref from, 3);
        }
        return copy;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static LaneSum<T> Product(ref Lanes a, ref Lanes b)
    {
        LaneSum<T> product = default;
        product.Add(ref a, ref b);
        return product;
    }

    /// <summary>this += a b.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(ref Lanes a, ref Lanes b)
    {
        ref T left = ref Unsafe.As<Lanes, T>(ref a);
        ref T right = ref Unsafe.As<Lanes, T>(ref b);
        T.AddProduct(ref first, left, right);
        if (T.Width < 8)
        {
            T.AddProduct(ref second, Unsafe.Add(ref left, 1), Unsafe.Add(ref right, 1));
        }
        if (T.Width < 4)
        {
            T.AddProduct(ref third, Unsafe.Add(ref left, 2), Unsafe.Add(ref right, 2));
            T.AddProduct(ref fourth, Unsafe.Add(ref left, 3), Unsafe.Add(ref right, 3));
        }
    }

    /// <summary>this += a b.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(in LaneSum<T> a, ref Lanes b)
    {
        ref T right = ref Unsafe.As<Lanes, T>(ref b);
        T.AddProduct(ref first, a.first, right);
        if (T.Width < 8)
        {
            T.AddProduct(ref second, a.second, Unsafe.Add(ref right, 1));
        }
        if (T.Width < 4)
        {
            T.AddProduct(ref third, a.third, Unsafe.Add(ref right, 2));
            T.AddProduct(ref fourth, a.fourth, Unsafe.Add(ref right, 3));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly void CopyTo(ref Lanes target)
    {
        ref T to = ref Unsafe.As<Lanes, T>(ref target);
        to = first;
        if (T.Width < 8)
        {
            Unsafe.Add(ref to, 1) = second;
        }
        if (T.Width < 4)
        {
            Unsafe.Add(ref to, 2) = third;
            Unsafe.Add(ref to, 3) = fourth;
        }
    }

    /// <summary>target += this source.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly void AddTimes(ref Lanes source, ref Lanes target)
    {
        ref T from = ref Unsafe.As<Lanes, T>(ref source);
        ref T to = ref Unsafe.As<Lanes, T>(ref target);
        T.AddProduct(ref to, first, from);
        if (T.Width < 8)
        {
            T.AddProduct(ref Unsafe.Add(ref to, 1), second, Unsafe.Add(ref from, 1));
        }
        if (T.Width < 4)
        {
            T.AddProduct(ref Unsafe.Add(ref to, 2), third, Unsafe.Add(ref from, 2));
            T.AddProduct(ref Unsafe.Add(ref to, 3), fourth, Unsafe.Add(ref from, 3));
        }
    }

    /// <summary>Of the eight, in one order at any width.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly double Total()
    {
        if (T.Width == 8)
        {
            return first.Sum();
        }
        return T.Width == 4 ? (first + second).Sum() : (first + third + (second + fourth)).Sum();
    }
}
