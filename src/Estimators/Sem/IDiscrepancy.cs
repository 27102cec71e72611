using Sim.Models.Data;
using Sim.Models.Sem;
using Sim.Numerics;

namespace Sim.Estimators.Sem;

/// <summary>How far implied moments are from the data, on the scale of a negative log-likelihood.</summary>
internal interface IDiscrepancy
{
    /// <summary>The value, infinite outside the domain. The other members refer to the last point evaluated.</summary>
    double Evaluate(Moments implied);

    /// <summary>The derivatives in the means and, entry by entry, the covariances.</summary>
    void Pull(Moments pull);

    /// <summary>Adds Delta' H Delta, with H the second derivatives in the moments or, unless observed, their expectation.</summary>
    void AddCurvature(ModelDerivatives derivatives, bool observed, Matrix curvature);
}
