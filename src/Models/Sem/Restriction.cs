using Sim.Models.Input;
using Sim.Models.Syntax;
using Sim.Numerics;

namespace Sim.Models.Sem;

/// <summary>A constraint that cannot be substituted, so that the search must keep it.</summary>
/// <param name="IsEquality">Otherwise it is an inequality or a bound.</param>
/// <param name="Gap">A function of the free parameters that must be 0, or unless an equality at least 0.</param>
/// <param name="Place">Where it was written.</param>
internal sealed record Restriction(bool IsEquality, Expression Gap, Place Place) : IConstraint
{
    private readonly FirstDerivative[] firstDerivatives = FirstDerivative.Of([Gap]);
    private readonly SecondDerivative[] secondDerivatives = SecondDerivative.Of(FirstDerivative.Of([Gap]));

    public double ValueAt(ReadOnlySpan<double> x) => Gap.Evaluate(x);

    public void Gradient(ReadOnlySpan<double> x, Span<double> gradient)
    {
        gradient.Clear();
        foreach (FirstDerivative derivative in firstDerivatives)
        {
            gradient[derivative.Free] = derivative.Value.Evaluate(x);
        }
    }

    public void AddHessian(ReadOnlySpan<double> x, double weight, Matrix hessian)
    {
        foreach (SecondDerivative derivative in secondDerivatives)
        {
            hessian[derivative.First, derivative.Second] += weight * derivative.Value.Evaluate(x);
        }
    }
}
