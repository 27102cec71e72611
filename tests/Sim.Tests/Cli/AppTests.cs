namespace Sim.Tests.Cli;

public class AppTests
{
    [Fact]
    public void EveryCommandHasAnExample()
    {
        // A command's name is indented by two spaces, and the further lines of its description by more.
        string[] lines = Scratch.Sim("--help").Out.Split("Commands:")[1].Split('\n');
        string[] commands =
        [
            .. lines.Where(line => line.Length > 2 && line[2] != ' ').Select(line => line.Split(' ')[2]),
        ];
        Assert.True(commands.Length >= 14);
        foreach (string command in commands)
        {
            Assert.Contains($"Example: sim {command}", Scratch.Sim(command, "--help").Succeeded().Out);
        }
    }
}
