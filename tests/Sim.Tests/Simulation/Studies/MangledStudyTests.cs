using Sim.Simulation.Conditions;
using Sim.Simulation.Studies;

namespace Sim.Tests.Simulation.Studies;

public class MangledStudyTests
{
    [Theory]
    [InlineData("configs/examples/mediation-power.yaml")]
    [InlineData("configs/examples/tsml-nonnormal.yaml")]
    [InlineData("tests/Sim.Tests/Fixtures/files/every-key.yaml")]
    public void AStudyIsReadOrRefused(string file)
    {
        using var scratch = new Scratch();
        string study = File.ReadAllText(Path.Combine(Scratch.Root, file));
        Mangling.Survives(study, 1200, text =>
            StudyCheck.Read(StudySource.Load(scratch.Write("study.yaml", text)), new ConditionBuilder())
        );
    }

    [Fact]
    public void InputPastALimitIsRefused()
    {
        string manyFactors = string.Concat("abcdefghijklm".Select(name => $"\n  {name}: [1, 2, 3, 4, 5, 6]"));
        string doublingDefinitions = string.Concat(Enumerable.Range(0, 60).Select(i => $"; a{i + 1} := a{i} * a{i}"));
        string study = Scratch.SmallStudy;

        IsRefused(MultiplyingAliases(), "aliases");
        IsRefused("title: " + new string('[', 100_000), "nested deeper");
        IsRefused("title: " + new string('[', 200) + new string(']', 200), "nested deeper");
        IsRefused(study.Replace("factors:", "factors:" + manyFactors), "more cells");
        IsRefused(study.Replace("variables: x1..x3", "variables: x1..x999999"), "at most 500");
        IsRefused(study.Replace("[40, 80]", "[1e9]"), "whole number");
        IsRefused(study.Replace("Y ~ X", "Y ~ a*X; b := " + new string('(', 500) + "a"), "nested deeper");
        IsRefused(study.Replace("Y ~ X", "Y ~ a0*X" + doublingDefinitions), "longer than the limit");
        IsRefused("# " + new string('x', 5 << 20), "larger than the limit");
    }

    private static void IsRefused(string study, string phrase)
    {
        using var scratch = new Scratch();
        Scratch.Sim("check", scratch.Write("study.yaml", study)).Refused("study.yaml", phrase);
    }

    /// <summary>Each list holds the one before it nine times.</summary>
    private static string MultiplyingAliases()
    {
        string yaml = "a: &a [x, x, x, x, x, x, x, x, x]\n";
        foreach ((char previous, char name) in "abcdefghij".Zip("bcdefghijk"))
        {
            string aliases = string.Join(", ", Enumerable.Repeat($"*{previous}", 9));
            yaml += $"{name}: &{name} [{aliases}]\n";
        }
        return yaml;
    }
}
