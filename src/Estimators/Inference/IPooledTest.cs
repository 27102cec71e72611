using Sim.Estimators.Fits;
using Sim.Estimators.Solutions;

namespace Sim.Estimators.Inference;

/// <summary>A test of fit over the solutions of completed data sets.</summary>
internal interface IPooledTest
{
    void Add(Solution solution);

    /// <summary>The pooled statistic, without a scaling.</summary>
    Misfit Misfit();

    double Srmr();
}
