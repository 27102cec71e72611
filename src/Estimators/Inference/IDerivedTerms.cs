using Sim.Estimators.Fits;
using Sim.Models.Syntax;
using Sim.Numerics;

namespace Sim.Estimators.Inference;

/// <summary>Terms that are functions of a solution, such as a test of fit.</summary>
internal interface IDerivedTerms<in TSolution>
{
    IReadOnlyList<Term> Terms { get; }

    void AddTo(Fit fit, TSolution solution, Workspace workspace);
}
