using System.Diagnostics;
using Sim.Simulation.Files;

namespace Sim.Tests.Simulation.Files;

public class ShellWordsTests
{
    [Theory]
    [InlineData("runs/mine", "runs/mine")]
    [InlineData("n=40;missing=0.1", "\"n=40;missing=0.1\"")]
    [InlineData("Ann's run (2) & more", "\"Ann's run (2) & more\"")]
    public void AnOrdinaryWordIsQuotedAlikeForEveryShell(string word, string quoted)
    {
        Assert.Equal(quoted, ShellWords.ForUnix([word]));
        Assert.Equal(quoted, ShellWords.ForWindows([word]));
    }

    [Theory]
    [InlineData(@"runs\mine", @"runs\mine")]
    [InlineData(@"C:\My runs\", @"""C:\My runs\\""")]
    [InlineData("it's $5", "'it''s $5'")]
    public void WindowsKeepsItsBackslashes(string word, string quoted) =>
        Assert.Equal(quoted, ShellWords.ForWindows([word]));

    [LinuxFact]
    public void TheShellReadsBackWhatWasQuoted()
    {
        string[] words = ["", "a b", "~", "*", "$HOME", "`id`", "a\\b", "\"", "it's", "#;&|<>()", "é!"];
        Assert.All([ShellWords.ForUnix(words), ShellWords.ForScript(words)], quoted =>
        {
            using var shell = Process.Start(
                new ProcessStartInfo("sh", ["-c", $"printf '%s\\n' {quoted}"]) { RedirectStandardOutput = true }
            );
            Assert.Equal([.. words, ""], shell.StandardOutput.ReadToEnd().Split('\n'));
        });
    }
}
