using Sim.Estimators.Fits;

namespace Sim.Tests.Estimators.Fits;

public class RubinsRulesTests
{
    [Fact]
    public void RubinsRulesEqualAHandCalculation()
    {
        var rules = new RubinsRules();
        rules.Add(new Estimate(1, 1));
        rules.Add(new Estimate(2, 2));
        rules.Add(new Estimate(6, 1));

        // W = 2 and B = 7, so T = 2 + 28/3 and df = 2 (1 + 6/28)^2.
        Assert.Equal(3, rules.Pooled.Value);
        Expect.Near(Math.Sqrt(34.0 / 3), rules.Pooled.Se, 1e-12);
        Expect.Near(2 * Math.Pow(34.0 / 28, 2), rules.Pooled.Df, 1e-12);
    }
}
