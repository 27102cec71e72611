using Sim.Models.Syntax;
using Sim.Numerics;

namespace Sim.Models.Sem;

/// <summary>A term that is reported, as a function of the free parameters.</summary>
internal sealed record Output(Term Term, Expression Value)
{
    /// <summary>Its derivatives in the parameters that it depends on.</summary>
    public (int Free, Expression Value)[] Gradient { get; } =
    [.. Value.Symbols.Select(symbol => (symbol.Index, Value.Derivative(symbol)))];

    /// <summary>By the delta method, from the covariance matrix of the free parameters; NaN without one.</summary>
    public double StandardError(ReadOnlySpan<double> free, Matrix? covariance)
    {
        double variance = 0;
        foreach ((int a, Expression first) in Gradient)
        {
            foreach ((int b, Expression second) in Gradient)
            {
                variance += first.Evaluate(free) * second.Evaluate(free) * (covariance?[a, b] ?? double.NaN);
            }
        }

        // A function that a constraint holds still has variance 0, up to rounding.
        return Math.Sqrt(Math.Max(0, variance));
    }
}
