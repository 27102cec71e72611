using Sim.Estimators.Fits;
using Sim.Numerics;

namespace Sim.Estimators.Analyses;

/// <summary>An estimator prepared for one analysis. Threads share it, so its scratch space comes from the sample.</summary>
internal interface IMethod
{
    TermList Terms { get; }

    bool UsesAuxiliary => false;

    /// <summary>Statistical failure is an outcome of the fit. An exception means unsuitable data or a bug.</summary>
    Fit Apply(Sample sample, RandomStream random);
}
