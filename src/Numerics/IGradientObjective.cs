namespace Sim.Numerics;

/// <summary>A negative log-likelihood whose gradient comes with its value, and whose Hessian is not at hand.</summary>
internal interface IGradientObjective
{
    /// <summary>Infinite outside the domain.</summary>
    double Evaluate(ReadOnlySpan<double> x, Span<double> gradient);

    bool HasDiverged(ReadOnlySpan<double> x);
}
