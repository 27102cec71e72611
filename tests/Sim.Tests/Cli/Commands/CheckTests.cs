using Sim.Reports.Formats;
using Sim.Reports.Tables;
using Sim.Simulation.Conditions;
using Sim.Simulation.Studies;

namespace Sim.Tests.Cli.Commands;

public class CheckTests
{
    private const string Header = "table,measure,method,target,cell,value,digits,flag\n";

    [Theory]
    [InlineData("1,bias,tsml,Y~X,n=40,high,2,", "must be a number")]
    [InlineData("1,bais,tsml,Y~X,n=40,0.1,2,", "Did you mean 'bias'?")]
    public void AFaultOfThePublishedFileIsReported(string row, string phrase)
    {
        using var scratch = new Scratch();
        scratch.Write("paper.csv", Header + row);
        string study = scratch.Write("study.yaml", Scratch.SmallStudy + "\npublished: { file: paper.csv }");
        Scratch.Sim("check", study).Refused("paper.csv, line 2", phrase);
    }

    [Fact]
    public void ASetOfTrueValuesIsHeadedByAllItsLevels()
    {
        Study study = Given.Study(
            """
            factors: { m: { a: 1, b: 1, c: 2 } }
            population: { kind: normal, n: 30, variables: [x, y], means: $m }
            model: y ~ x
            methods: [ml]
            """
        );
        using var text = new StringWriter { NewLine = "\n" };
        TableFormats.Write([TrueValueTable.Build(study, new ConditionBuilder())], "text", text);
        Assert.Contains("m=a,b", text.ToString());
    }

    [Fact]
    public void ABlockWithTooFewOrdinalRowsAtRiskIsFoundBySimulation()
    {
        Study study = Given.Study(
            """
            population: { kind: normal, n: 200, variables: [x, y], thresholds: [1] }
            missingness: [{ kind: block, items: y, given: x, given_as: observed, rate: 0.3 }]
            model: y ~ x
            methods: [fiml]
            """
        );
        Assert.Matches(@"about 0\.1[56]", Assert.Single(AttainedRates.Warnings(study, new ConditionBuilder())));
    }

    [Fact]
    public void AListHoldsOneKind()
    {
        string methods = Scratch.Sim("list", "methods").Succeeded().Out;
        Assert.Contains("mi-pmm", methods);
        Assert.DoesNotContain("mplt", methods);
    }
}
