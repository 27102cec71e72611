using Sim.Estimators.Fits;
using Sim.Estimators.Solutions;
using Sim.Models.Syntax;
using Sim.Numerics;

namespace Sim.Estimators.Inference;

/// <summary><c>logl</c>, for a loss that is a negative log-likelihood.</summary>
internal sealed class LogLikelihood : IDerivedTerms<ISolution>
{
    public IReadOnlyList<Term> Terms => [Term.LogLikelihood];

    public void AddTo(Fit fit, ISolution solution, Matrix? covariance, Workspace workspace) =>
        fit[Term.LogLikelihood] = new Estimate(-solution.Minimum);
}
