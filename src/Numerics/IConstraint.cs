namespace Sim.Numerics;

/// <summary>A smooth function that must be 0, or for an inequality at least 0.</summary>
internal interface IConstraint
{
    bool IsEquality { get; }

    double ValueAt(ReadOnlySpan<double> x);

    void Gradient(ReadOnlySpan<double> x, Span<double> gradient);

    void AddHessian(ReadOnlySpan<double> x, double weight, Matrix hessian);
}
