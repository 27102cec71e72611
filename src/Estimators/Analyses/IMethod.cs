using Sim.Estimators.Fits;
using Sim.Numerics;

namespace Sim.Estimators.Analyses;

/// <summary>An estimator prepared for one analysis. Threads share it, so the sample has its scratch space.</summary>
internal interface IMethod
{
    TermList Terms { get; }

    bool UsesAuxiliary => false;

    /// <summary>Statistical failure is an outcome. An exception means unsuitable data or a bug.</summary>
    Fit Apply(Sample sample, RandomStream random);
}
