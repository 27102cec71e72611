namespace Sim.Numerics;

/// <summary>A function to minimise, on the scale of a negative log-likelihood.</summary>
internal interface INewtonObjective
{
    /// <summary>Moves to x and returns the value there; infinite outside the domain.</summary>
    double MoveTo(ReadOnlySpan<double> x);

    void Gradient(Span<double> gradient);

    /// <summary>
    /// The Hessian if <paramref name="exact"/>, else a positive semidefinite stand-in such as its expectation.
    /// </summary>
    void Curvature(Matrix curvature, bool exact);

    /// <summary>Whether the search has gone so far that no minimum lies ahead.</summary>
    bool HasDiverged();
}
