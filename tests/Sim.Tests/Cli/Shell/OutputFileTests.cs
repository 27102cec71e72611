using System.Diagnostics;

namespace Sim.Tests.Cli.Shell;

public sealed class OutputFileTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [LinuxFact]
    public void NoSpellingOfAnInputIsOverwritten()
    {
        const string Data = "x,y\n1,2\n2,\n3,5\n4,4\n5,7\n";
        string data = scratch.Write("data.csv", Data);
        string model = scratch.Write("model.lav", "y ~ x");
        string scales = scratch.Write("scales.txt", "S = sum(x, y)");
        File.CreateSymbolicLink(scratch["soft"], data);
        Directory.CreateSymbolicLink(scratch["folder"], scratch.Folder);
        using (var link = Process.Start("ln", [data, scratch["hard"]]))
        {
            link.WaitForExit();
        }
        Outputs Impute(string target) =>
            Scratch.Sim(
                "impute",
                scratch["soft"],
                "--model",
                model,
                "--scales",
                scales,
                "--method",
                "mi-pmm",
                "--out",
                target
            );

        string[] names = ["./data.csv", "soft", "hard", "folder/data.csv", "model.lav", "scales.txt"];
        Assert.All(names, name => Impute(scratch[name]).Refused("would overwrite the input"));
        Assert.Equal(Data, File.ReadAllText(data));
        Impute(scratch.Write("copy.csv", Data)).Succeeded();
    }

    [Fact]
    public void ARunInTheFolderOfItsStudyLeavesThePublishedValuesAsTheyWereSaved()
    {
        const string Values =
            "table,measure,method,target,cell,value,digits,flag\r\n2,bias,tsml,Y~X,n=40;missing=0.1,0.01,2,\r\n";
        string published = scratch.Write("published.csv", Values);
        scratch.Run(Scratch.SmallStudy + "published: { file: published.csv }\n", ".", "--reps", "2");
        Assert.Equal(Values, File.ReadAllText(published));
    }

    [Fact]
    public void AReplayLeavesTheFilesOfItsRunAlone()
    {
        string run = scratch.Run(Scratch.SmallStudy, "run", "--reps", "2");
        Outputs Replay(string name) =>
            Scratch.Sim("replay", run, "--where", "n=40;missing=0.1", "--rep", "1", "--data", Path.Combine(run, name));

        string[] own = ["manifest.json", "summary.parquet", Directory.GetFiles(Path.Combine(run, "parts"))[0]];
        Assert.All(own, name => Replay(name).Refused("would overwrite the input"));
        Replay("data.csv").Succeeded();
    }
}
