using Sim.Estimators.Fits;
using Sim.Estimators.Normal;
using Sim.Numerics;

namespace Sim.Estimators.Solutions;

/// <summary>
/// The minimum of any loss. It lives in its workspace, and ends with the scope in which it was found.
/// </summary>
internal interface ISolution
{
    ReadOnlySpan<double> Free { get; }

    /// <summary>The loss there.</summary>
    double Minimum { get; }

    /// <summary>What makes the estimates improper, if anything.</summary>
    Outcome Admissibility();

    /// <summary>Null if the information is not positive definite.</summary>
    Matrix? InverseInformation(Information information);
}
