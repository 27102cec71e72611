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
            C =~ 0; C ~~ 0*C; C ~ 1*x1 + lower(0)*x7; x8 ~ C + equal("G~F")*F
            a > 0.1; g^2 + a^2 == 2; e := d / 2
            d := sqrt(abs(g)) * (a - 1)
            """;
        Mangling.Survives(Model, 4000, text => Identification.Checked(Given.Model(text)));
    }
}
