using Sim.Models.Sem;

namespace Sim.Tests.Models.Sem;

public class IdentificationTests
{
    [Theory]
    [InlineData("F =~ x1 + x2")]
    [InlineData("F =~ NA*x1 + x2 + x3 + x4 + x5")]
    [InlineData("y ~ x + w; x ~~ y; w ~~ w")]
    public void AModelThatIsNotIdentifiedIsRefused(string syntax) =>
        Expect.Fault(() => Identification.Checked(Given.Model(syntax)), "not identified");
}
