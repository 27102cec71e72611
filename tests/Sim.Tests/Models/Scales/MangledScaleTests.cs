using Sim.Models.Scales;

namespace Sim.Tests.Models.Scales;

public class MangledScaleTests
{
    [Fact]
    public void ScalesAreReadOrRefused()
    {
        const string Definitions = "A = mean(x1..x4, 2*x5,\n reverse(x6..x8, 1, 5)) # c\nB = sum(6 - x1, -x2)";
        Mangling.Survives(Definitions, 4000, text => ScaleParser.Parse(Given.Text(text)));
    }
}
