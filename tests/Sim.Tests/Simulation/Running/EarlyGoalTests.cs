namespace Sim.Tests.Simulation.Running;

/// <summary>An error of 0, from few replications, or of nothing at all, does not meet a goal.</summary>
public class EarlyGoalTests
{
    private const int Cap = 60;

    /// <summary>The slope is always significant, every fit is usable, and the true intercept is 0.</summary>
    private const string StudyText = """
        population: { kind: normal, n: 200, variables: [x, y], correlations: [{ within: [x, y], r: 0.7 }] }
        model: y ~ x
        groups: { paths: [y~x, y~1] }
        measures: { reference: ml }
        methods: [ml]
        """;

    [Theory]
    [InlineData("rejection:y~x=0.005", 20, Cap)]
    [InlineData("usable_rate=0.005", 20, Cap)]
    [InlineData("nonconverged=0.5", 20, Cap)]
    [InlineData("relative_bias:y~1=9", 20, Cap)]
    [InlineData("relative_bias:paths=9", 20, Cap)]
    [InlineData("rejection:chisq=9", 20, Cap)]
    [InlineData("bias=9", 2, 12)]
    [InlineData("relative_bias=9", 20, 20)]
    [InlineData("bias:paths=9", 20, 20)]
    [InlineData("ese_ratio=0.001", 20, 20)]
    // With two hits and two misses added, the error is 0.040 at 30 replications and 0.031 at 40.
    [InlineData("rejection:y~x=0.035", 20, 40)]
    public void ARunStopsOnlyAtAnErrorThatCanBeTrusted(string goal, int first, int last)
    {
        using var scratch = new Scratch();
        string[] options = ["--reps", $"{first}", "--until-mcse", goal, "--block", "10", "--max-reps", $"{Cap}"];
        string study = scratch.Write("study.yaml", StudyText);
        Outputs run = Scratch.Sim(["run", study, "--out", scratch["run"], .. options]).Succeeded();
        var summary = Scratch.Sim("export", scratch["run"], "--summary").Csv;
        Assert.Equal(last, summary.With("measure=usable").Single().Number("used"));
        Assert.Equal(last == Cap, run.Error.Contains("the cap on replications"));
    }
}
