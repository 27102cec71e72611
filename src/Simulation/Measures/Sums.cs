using System.Numerics.Tensors;
using System.Runtime.InteropServices;

namespace Sim.Simulation.Measures;

/// <summary>
/// Sums over replications, from which every measure follows. They add and subtract, so a cell of any size is summarised
/// in fixed memory and a batch can be left out for the jackknife. An error is an estimate less the true value.
/// </summary>
[StructLayout(LayoutKind.Sequential)]
internal struct Sums
{
    public Spread Errors;
    public double FourthPowers;
    public Spread StandardErrors;
    public double SeFourthPowers;
    public double Intervals;
    public double Covered;
    public double CoveredMean;
    public double Rejected;

    /// <summary>The reference method's errors over its own usable replications.</summary>
    public Spread Reference;

    /// <summary>This and the next two are over the replications that both methods can use.</summary>
    public Spread PairedOwn;
    public Spread PairedReference;
    public double PairedProducts;

    public static Sums operator -(Sums total, Sums part)
    {
        TensorPrimitives.Subtract(Values(ref total), Values(ref part), Values(ref total));
        return total;
    }

    public void Add(ref Sums other) => TensorPrimitives.Add(Values(ref this), Values(ref other), Values(ref this));

    private static Span<double> Values(ref Sums sums) => MemoryMarshal.Cast<Sums, double>(new Span<Sums>(ref sums));
}

/// <summary>The count, sum and sum of squares of some numbers.</summary>
internal readonly record struct Spread(double Count, double Sum, double Squares)
{
    public double Mean => Sum / Count;

    public double MeanSquare => Squares / Count;

    /// <summary>With divisor n - 1.</summary>
    public double Variance => Count < 2 ? double.NaN : Math.Max(0, Squares - Sum * Mean) / (Count - 1);

    public double Sd => Math.Sqrt(Variance);

    public double MeanError => Math.Sqrt(Variance / Count);

    public static Spread Of(double value) => new(1, value, value * value);

    public static Spread operator +(Spread a, Spread b) => new(a.Count + b.Count, a.Sum + b.Sum, a.Squares + b.Squares);

    public static Spread operator -(Spread a, Spread b) => new(a.Count - b.Count, a.Sum - b.Sum, a.Squares - b.Squares);
}
