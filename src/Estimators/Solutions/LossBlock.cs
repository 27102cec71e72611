using Sim.Estimators.Losses;
using Sim.Estimators.Statistics;
using Sim.Models.Data;
using Sim.Models.Sem;
using Sim.Numerics;

namespace Sim.Estimators.Solutions;

/// <summary>
/// One group's term of the objective: its loss, and the model's moments for it with their derivatives.
/// </summary>
internal sealed class LossBlock
{
    private readonly Moments gradientInMoments;

    public LossBlock(SemModel model, ILoss loss, Workspace workspace)
    {
        Loss = loss;
        Implied = new ImpliedMoments(model, workspace);
        Derivatives = new ModelDerivatives(Implied, workspace);
        gradientInMoments = Moments.Zero(model.ObservedCount, model.ThresholdCount, workspace);
    }

    public ILoss Loss { get; }

    public IStatistics Statistics => Loss.Statistics;

    public ImpliedMoments Implied { get; }

    public ModelDerivatives Derivatives { get; }

    public double MoveTo(ReadOnlySpan<double> free) =>
        Implied.TryMoveTo(free) ? Loss.Evaluate(Implied.Observed) : double.PositiveInfinity;

    public void AddGradient(Span<double> gradient)
    {
        Derivatives.Update();
        Loss.Gradient(gradientInMoments);
        Derivatives.AddGradient(gradientInMoments, gradient);
    }

    /// <summary>Needs <see cref="AddGradient"/> at the same point first.</summary>
    public void AddHessian(Matrix hessian, bool observed)
    {
        Loss.AddHessian(Derivatives, observed, hessian);
        if (observed)
        {
            Derivatives.AddSecondDerivatives(hessian);
        }
    }
}
