namespace Sim.Tests.Simulation.Running;

/// <summary>When a study's own code runs, and what a run remembers of it.</summary>
public sealed class UserProgramTests : IDisposable
{
    private readonly Scratch scratch = new();

    private string Trace => scratch["started"];

    private string Script =>
        $$"""
            touch '{{Trace}}'
            printf '@sim\tdone\tok\n'
            while read a b rows c; do
              i=0; while [ $i -le $rows ]; do read line; i=$((i+1)); done
              printf '@sim\testimate\ty~x\t0.1\t0.2\n@sim\tdone\tok\n'
            done
            """;

    public void Dispose() => scratch.Dispose();

    [LinuxFact]
    public void ItStartsOnlyForItsOwnMethodAndIsAnnouncedFirst()
    {
        string study = Study(Script);
        string[] run = ["run", study, "--out", scratch["run"]];
        string[] replay = ["replay", scratch["run"], "--rep", "1"];

        Scratch.Sim("submit", study, "--slurm", "--tasks", "2", "--dry-run", "--out", scratch["run"]).Succeeded();
        Assert.DoesNotContain("own code", Scratch.Sim([.. run, "--methods", "ml"]).Succeeded().Error);
        Scratch.Sim([.. replay, "--methods", "ml"]).Succeeded();
        Scratch.Sim("resume", scratch["run"]).Succeeded();
        Assert.False(File.Exists(Trace));

        Assert.All([run, replay], command =>
        {
            Assert.StartsWith(
                "note: the method 'mine' runs the study's own code: sh mine.sh.",
                Scratch.Sim(command).Succeeded().Error
            );
            Assert.True(File.Exists(Trace));
            File.Delete(Trace);
        });
    }

    [LinuxFact]
    public void AScriptIsComparedCharacterByCharacter()
    {
        Scratch.Sim("run", Study(Script), "--out", scratch["run"]).Succeeded();

        Assert.All(
            [Script.Replace("  printf", "printf"), Script.Replace("\nwhile", "; while"), Script + "\n\n"],
            changed => Scratch.Sim("run", Study(changed), "--out", scratch["run"]).Refused("methods.mine.code")
        );
    }

    /// <summary>The fixture is of format 1. Its method of kind r is played by sh, so the test needs no R.</summary>
    [LinuxFact]
    public void RowsFromBeforeACorrectionAreNotAddedToUntilTheyAreComputedAgain()
    {
        string run = scratch["run"];
        Scratch.CopyFolder(Scratch.Fixture("corrected"), run);
        Assert.Contains("--recompute mine", Scratch.Sim("tables", run).Succeeded().Error);
        string before = Scratch.Rows(run);

        Scratch.Sim("run", run, "--out", run, "--reps", "5").Refused("cannot be added to old ones", "--recompute mine");
        Scratch.Sim("run", run, "--out", run, "--reps", "5", "--methods", "ml").Succeeded();
        Assert.Subset(Scratch.Rows(run).Split('\n').ToHashSet(), before.Split('\n').ToHashSet());

        Outputs recomputed = Scratch.Sim("resume", run, "--recompute", "mine").Succeeded();
        Assert.Contains("3 of 3 fits", recomputed.Error);
        Assert.Single(Directory.GetFiles(scratch["run/foreign"]));
        Assert.DoesNotContain("--recompute", Scratch.Sim("tables", run).Succeeded().Error);
        Scratch.Sim("run", run, "--out", run, "--reps", "5").Succeeded();
    }

    private string Study(string script)
    {
        scratch.Write("mine.sh", script);
        return scratch.Write(
            "study.yaml",
            $$"""
            replications: 3
            population: { kind: normal, n: 30, variables: [x, y] }
            model: y ~ x
            methods: [ml, { kind: external, id: mine, command: [sh], script: mine.sh, terms: [y~x] }]
            """
        );
    }
}
