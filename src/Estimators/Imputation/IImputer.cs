using Sim.Estimators.Analyses;
using Sim.Estimators.Fits;
using Sim.Numerics;

namespace Sim.Estimators.Imputation;

/// <summary>A way of filling in the missing items. It knows nothing of the analysis that follows.</summary>
internal interface IImputer
{
    /// <summary>Whether it tells <see cref="Sample.OnSweep"/> of its chains.</summary>
    bool HasSweeps => false;

    /// <summary>Hands over each completed copy of the sample's items; a copy is valid only during its call.</summary>
    Outcome Impute(Sample sample, int count, RandomStream random, Action<Matrix> completed);
}
