namespace Sim.Tests.Cli;

public class BadArgumentTests
{
    [Theory]
    [InlineData("rnu chen2020", "Did you mean 'run'?")]
    [InlineData("run chen2020 --rep 3", "Did you mean '--reps'?")]
    [InlineData("run chen2020 --reps 0", "whole number")]
    [InlineData("run chen202", "Did you mean 'chen2020'?")]
    [InlineData("run chen2020 --where n=51", "no level '51'")]
    [InlineData("run chen2020 --where n", "FACTOR=LEVEL")]
    [InlineData("run chen2020 --methods mi-pmm --where items=binary", "no cell")]
    [InlineData("run chen2020 --shard 4/3", "I/N")]
    [InlineData("run chen2020 --max-time soon", "90s")]
    [InlineData("run chen2020 --until-mcse bais=0.1", "Did you mean 'bias'?")]
    [InlineData("run chen2020 --until-mcse bias=0.1 --shard 1/2", "cannot go with --shard")]
    [InlineData("tables nowhere", "not a run folder")]
    [InlineData("tables nowhere --format pdf", "pdf")]
    [InlineData("fit nothing.csv --method ml", "no such file")]
    public void BadArgumentsGetAMessageAndStatusTwo(string line, string phrase) =>
        Scratch.Sim(line.Split(' ')).Refused(phrase);
}
