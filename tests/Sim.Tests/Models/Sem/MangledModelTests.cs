using Sim.Models.Sem;

namespace Sim.Tests.Models.Sem;

public class MangledModelTests
{
    [Fact]
    public void AModelIsReadOrRefused()
    {
        const string Model = """
            F =~ NA*x1 + a*x2 + start(0.5)*x3 # c
            G =~ x4 + b*x5 +
              x6; F ~~ 1*F
            G ~ g*F + 0*1
            b == a^2 / 2
            d := sqrt(abs(g)) * (a - 1)
            """;
        Mangling.Survives(Model, 4000, text => Identification.Checked(Given.Model(text)));
    }
}
