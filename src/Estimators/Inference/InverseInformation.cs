using Sim.Estimators.Normal;
using Sim.Estimators.Solutions;
using Sim.Numerics;

namespace Sim.Estimators.Inference;

/// <summary>The covariance of an efficient estimator under its own assumptions.</summary>
internal sealed class InverseInformation(Information information) : ICovariance<ISolution>
{
    public Information Information => information;

    public Matrix? Of(ISolution solution, Workspace workspace) => solution.InverseInformation(information);
}
