using Sim.Estimators.Analyses;
using Sim.Estimators.Fits;

namespace Sim.Reports.Fits;

/// <summary>One method's result on one data set.</summary>
internal sealed record NamedFit(string Method, Fit Fit, int Cases)
{
    public static NamedFit Of(string method, Fit fit, Sample sample) =>
        new(method, fit, fit.Cases ?? sample.Items.Rows);
}
