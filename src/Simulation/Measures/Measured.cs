namespace Sim.Simulation.Measures;

/// <summary>A performance measure with its Monte Carlo standard error. NaN where it is undefined.</summary>
internal readonly record struct Measured(double Value, double Mcse)
{
    public static Measured operator *(Measured measured, double factor) =>
        new(measured.Value * factor, measured.Mcse * Math.Abs(factor));

    /// <summary>A proportion, with its binomial error.</summary>
    public static Measured Share(double hits, double of)
    {
        double share = hits / of;
        return new Measured(share, Math.Sqrt(share * (1 - share) / of));
    }
}
