using Sim.Estimators.Analyses;
using Sim.Simulation.Conditions;

namespace Sim.Tests.Simulation.Conditions;

public class ConditionTests
{
    [Fact]
    public void CellsThatDifferOnlyInMissingnessShareTheirCompleteData()
    {
        Sample[] samples = FirstSamples(Scratch.SmallStudy);
        Expect.Each(samples[0].OriginalItems.ToArray().Cast<double>(), value => Assert.True(double.IsFinite(value)));
        Assert.Equal(samples[0].OriginalItems.ToArray(), samples[1].OriginalItems.ToArray());
        Assert.NotEqual(samples[0].Items.ToArray(), samples[1].Items.ToArray());
        Assert.NotEqual(samples[0].OriginalItems[0, 0], samples[2].OriginalItems[0, 0]);

        Sample[] common = FirstSamples(Scratch.SmallStudy + "common_random_numbers: [n]");
        Assert.Equal(common[0].OriginalItems[0, 0], common[2].OriginalItems[0, 0]);
    }

    private static Sample[] FirstSamples(string study) =>
        [.. Given.Study(study).Grid.Cells.Select(cell => new ConditionBuilder().Of(cell).Draw())];
}
