using Sim.Estimators.Normal;
using Sim.Models.Data;
using Sim.Models.Sem;
using Sim.Numerics;

namespace Sim.Estimators.Sem;

/// <summary>The normal likelihood of whatever each case has observed (Arbuckle, 1996).</summary>
internal sealed class IncompleteLikelihood(Expectation step, Workspace workspace) : IDiscrepancy
{
    public double Evaluate(Moments implied) => step.Evaluate(implied);

    // Fisher's identity: the gradient is that of the complete-data likelihood at the expected sums.
    public void Pull(Moments pull) =>
        CompleteLikelihood.Pull(step.Sums, step.Data.Cases, step.Precision, pull, workspace);

    public void AddCurvature(ModelDerivatives derivatives, bool observed, Matrix curvature)
    {
        using Workspace.Mark scope = workspace.Scope();
        Matrix information = SaturatedInformation.Upper(step, observed, workspace);
        information.MirrorUpper();
        Vectors.AddScaled(curvature, 1, Products.Sandwich(derivatives.Jacobian(), information, workspace));
    }
}
