using Sim.Estimators.Fits;
using Sim.Models.Syntax;
using Sim.Numerics;

namespace Sim.Estimators.Inference;

/// <summary>Terms that are functions of a solution, such as a test of fit.</summary>
internal interface IDerivedTerms<in TSolution>
{
    IReadOnlyList<Term> Terms { get; }

    /// <param name="fit">Takes them.</param>
    /// <param name="solution">The solution.</param>
    /// <param name="covariance">That of its free parameters, if there is one.</param>
    /// <param name="workspace">Scratch memory.</param>
    void AddTo(Fit fit, TSolution solution, Matrix? covariance, Workspace workspace);
}
