using Sim.Estimators.Fits;
using Sim.Models.Syntax;
using Sim.Numerics;

namespace Sim.Tests.Estimators.Sem;

/// <summary>
/// lavaan's standard errors fail on very small and very large scales. Sim's are checked there by symmetry.
/// </summary>
public class ChangeOfUnitTests
{
    [Theory]
    [InlineData(1e-3)]
    [InlineData(1e4)]
    public void AChangeOfUnitLeavesEveryTestAsItWas(double unit) => Expect.Each(Enumerable.Range(0, 40), number =>
        {
            DrawnModel model = ModelFamilies.Draw(seed: 1, number);
            Matrix scaled = model.Data.Clone();
            Vectors.Scale(scaled, unit);
            Fit before = PairedFit.FitOf(model);
            Fit after = PairedFit.FitOf(model with { Data = scaled });
            Assert.Equal(before.Outcome, after.Outcome);
            foreach (Term term in before.Terms.Where(term => before[term].Se > 0))
            {
                Expect.Near(before[term].Value / before[term].Se, after[term].Value / after[term].Se, 0.01, term.Text);
            }
        });
}
