using Sim.Numerics;

namespace Sim.Estimators.Inference;

/// <summary>A source of standard errors: the covariance matrix of a solution's free parameters.</summary>
internal interface ICovariance<in TSolution>
{
    /// <summary>Null where it does not exist.</summary>
    Matrix? Of(TSolution solution, Workspace workspace);
}
