using Sim.Estimators.Fits;
using Sim.Estimators.Normal;
using Sim.Estimators.Statistics;
using Sim.Models.Data;
using Sim.Models.Sem;
using Sim.Numerics;

namespace Sim.Estimators.Losses;

/// <summary>The normal likelihood of whatever each case has observed (Arbuckle, 1996).</summary>
internal sealed class FullInformationLikelihood : ILoss
{
    private readonly IncompleteData data;
    private readonly Expectation step;
    private readonly Workspace workspace;
    private readonly double saturatedValue;

    public FullInformationLikelihood(IncompleteData data, Workspace workspace)
    {
        this.data = data;
        this.workspace = workspace;
        step = data.Saturated.Step;

        // Later this would move the E-step away from the solution.
        saturatedValue = Em.IsOk ? step.Evaluate(data.Moments) : double.NaN;
    }

    public IStatistics Statistics => data;

    public Information UsualInformation => Information.Observed;

    private Outcome Em => data.Saturated.Estimates.Outcome;

    public Outcome Obstacle(bool isSaturated) => isSaturated || data.Saturated.HasConstant ? Em : Outcome.Ok;

    public double SaturatedValue() => saturatedValue;

    public double Evaluate(Moments implied) => step.Evaluate(implied);

    /// <summary>Fisher's identity: it is that of the complete-data likelihood at the expected sums.</summary>
    public void Gradient(Moments gradient) =>
        Likelihood.Gradient(step.Sums, data.Cases, step.Precision, gradient, workspace);

    public void AddHessian(ModelDerivatives derivatives, bool observed, Matrix hessian)
    {
        using Workspace.Mark scope = workspace.Scope();
        Matrix information = InformationInMoments(observed);
        Vectors.AddScaled(hessian, 1, Products.Sandwich(derivatives.Jacobian(), information, workspace));
    }

    public Matrix Weight()
    {
        Matrix weight = InformationInMoments(observed: false);
        Vectors.Scale(weight, 1.0 / data.Cases);
        return weight;
    }

    private Matrix InformationInMoments(bool observed)
    {
        Matrix information = SaturatedInformation.Upper(step, Conditioning.None(step.Data.Size), observed, workspace);
        information.MirrorUpper();
        return information;
    }
}
