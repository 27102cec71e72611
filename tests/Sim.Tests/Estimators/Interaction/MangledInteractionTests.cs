using Sim.Estimators.Analyses;
using Sim.Estimators.Interaction;
using Sim.Estimators.Normal;
using Sim.Models.Input;
using Sim.Models.Sem;

namespace Sim.Tests.Estimators.Interaction;

public class MangledInteractionTests
{
    [Fact]
    public void AnInteractionModelIsReadOrRefused()
    {
        const string Model = """
            X =~ x1 + a*x2 + x3
            Z =~ z1 + b*z2 + z3
            Y =~ y1 + y2
            Y ~ X + Z + g*X:Z
            X ~~ v*X
            d := g*v
            """;
        Mangling.Survives(Model, 1500, BuildMethods);
    }

    private static void BuildMethods(string text)
    {
        ParameterTable table = ParameterTable.Parse(Given.Text(text));
        var analysis = new Analysis(table.Observed, [], table, [], new FitRules());
        new Faults().Try(() => new ProductIndicators(analysis, "cpi", ProductConstraints.Constrained, new EmRule()));
        _ = new Lms(analysis, LmsRule.Adaptive(), new EmRule());
    }
}
