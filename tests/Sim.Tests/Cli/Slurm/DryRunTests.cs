namespace Sim.Tests.Cli.Slurm;

public class DryRunTests
{
    /// <summary>Windows allows no such name, and has no Slurm.</summary>
    [LinuxFact]
    public void ADryRunShowsOnlyTheGapsAndKeepsAnOddFolderNameAsText()
    {
        using var scratch = new Scratch();
        string folder = scratch.Run(Scratch.SmallStudy, "it's a \"run\" $(x) 100%", "--shard", "2/4");
        string[] resources = ["--partition", "a b", "--time", "10", "--mem", "1G", "--account", "lab"];
        string[] submit = ["submit", scratch["study.yaml"], "--slurm", "--tasks", "4", "--dry-run", .. resources];
        string shown = Scratch.Sim([.. submit, "--out", folder]).Succeeded().Out;
        Assert.Contains(
            $"resume '{scratch.Folder}/it'\\''s a \"run\" $(x) 100%' --shard \"$SLURM_ARRAY_TASK_ID/4\"",
            shown
        );
        Assert.Contains("--array=1,3-4 ", shown);
        Assert.Contains("100%%/slurm/task-%a.log", shown);
        Assert.Contains("'--partition=a b' --time=10 --mem=1G --account=lab", shown);
        Assert.Contains("--dependency=afterany:", shown);
        Assert.Contains("--array=1-4 ", Scratch.Sim([.. submit, "--out", scratch["new"]]).Succeeded().Out);
        Assert.False(Directory.Exists(scratch["new"]));
    }
}
