using Sim.Estimators.Fits;
using Sim.Simulation.Measures;

namespace Sim.Simulation.Summaries;

/// <summary>All the estimates and standard errors of one term in one cell, for its quantiles.</summary>
internal sealed class TermValues
{
    private readonly List<double> estimates = [];
    private readonly List<double> standardErrors = [];

    public void Add(in Estimate estimate)
    {
        estimates.Add(estimate.Value);
        if (!double.IsNaN(estimate.Se))
        {
            standardErrors.Add(estimate.Se);
        }
    }

    public Measured Of(QuantileMeasure measure, double truth)
    {
        List<double> values = measure.Id == QuantileMeasure.MedianSe ? standardErrors : estimates;
        values.Sort();
        Measured quantile = measure.Of(values);
        return measure.Id == QuantileMeasure.MedianBias ? quantile with { Value = quantile.Value - truth } : quantile;
    }
}
