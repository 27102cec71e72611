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

    /// <summary>The intervals that lie wholly below the true value.</summary>
    public double MissedBelow;
    public double CoveredMean;
    public double Tests;
    public double Rejected;

    /// <summary>The reference method's errors over its own usable replications.</summary>
    public Spread Reference;

    /// <summary>This and the next two are over the replications that both methods can use.</summary>
    public Spread PairedOwn;
    public Spread PairedReference;
    public double PairedProducts;

    /// <summary>Whether the method and the reference use exactly the same replications.</summary>
    public readonly bool IsFullyPaired => PairedOwn.Count == Errors.Count && PairedOwn.Count == Reference.Count;

    public static Sums operator -(Sums total, Sums batch)
    {
        TensorPrimitives.Subtract(Values(ref total), Values(ref batch), Values(ref total));
        return total;
    }

    public void Add(ref Sums other) => TensorPrimitives.Add(Values(ref this), Values(ref other), Values(ref this));

    private static Span<double> Values(ref Sums sums) => MemoryMarshal.Cast<Sums, double>(new Span<Sums>(ref sums));
}
