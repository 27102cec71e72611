using Sim.Models.Data;
using Sim.Models.Sem;
using Sim.Numerics;

namespace Sim.Estimators.Fits;

/// <summary>What resampling needs of a solution. Unlike the solution, it outlives its workspace.</summary>
/// <param name="Outputs">The reported terms, as functions of the free parameters.</param>
/// <param name="Free">Their estimates.</param>
/// <param name="Covariance">Their sampling covariance, if it exists.</param>
internal sealed record ParameterEstimates(Output[] Outputs, double[] Free, Matrix? Covariance)
{
    /// <summary>Each group's moments of the model's variables at the estimates, for a linear model.</summary>
    public Moments[]? Implied { get; init; }

    /// <summary>The moments that it was fitted to, unless they are random.</summary>
    public Moments[]? Observed { get; init; }

    /// <summary>The model, if on complete scores the method is least squares in each equation.</summary>
    public SemModel? Regression { get; init; }
}
