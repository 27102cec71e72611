using Sim.Estimators.Fits;
using Sim.Simulation;

namespace Sim.Tests.Estimators.Fits;

public class ReportedFitTests
{
    [Theory]
    [InlineData(1, 0, double.NaN, "error", "only one limit")]
    [InlineData(1, double.NaN, 2, "error", "only one limit")]
    [InlineData(1, 2, 0, "error", "lower limit above")]
    [InlineData(1, double.PositiveInfinity, double.PositiveInfinity, "error", "empty interval")]
    [InlineData(-1, 0, 2, "error", "negative standard error")]
    [InlineData(double.PositiveInfinity, 0, 2, "improper", "infinite")]
    public void AnEstimateThatMakesNoSenseFailsTheFit(double se, double lower, double upper, string status, string why)
    {
        Estimate estimate = new TermEstimate("a", 1, se) { Interval = (lower, upper) }.ToEstimate();
        Fit fit = ReportedFit.Read(TermList.Parse(["a"]), [("a", estimate)], "ok", null);
        Assert.Equal(status, fit.Outcome.Status);
        Assert.Contains(why, fit.Outcome.Reason);
        Assert.Equal(Estimate.Missing, fit.Estimates[0]);
    }
}
