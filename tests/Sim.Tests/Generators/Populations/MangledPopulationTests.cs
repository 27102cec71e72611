using Sim.Generators.Populations;

namespace Sim.Tests.Generators.Populations;

public class MangledPopulationTests
{
    [Fact]
    public void APopulationModelIsReadOrRefused()
    {
        const string Model = """
            X =~ 0.7*x1 + 0.6*x2
            Z =~ 0.8*z1
            X ~~ 0.3*Z
            y ~ 0.2*X + 0.1*X:Z + 2*1
            z1 ~~ 0.5*z1
            """;
        Mangling.Survives(Model, 1500, text => _ = new PopulationModel(Given.Text(text), unitVariances: true).Moments);
    }
}
