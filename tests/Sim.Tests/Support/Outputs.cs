namespace Sim.Tests.Support;

/// <summary>What a command did.</summary>
internal sealed record Outputs(int Status, string Out, string Error)
{
    public List<Dictionary<string, string>> Csv => Support.Csv.Parse(Out);

    public Outputs Succeeded()
    {
        Assert.True(Status == 0, $"exit {Status}: {Error}");
        return this;
    }

    /// <summary>Bad input: status 2, with each of the phrases and no trace.</summary>
    public void Refused(params string[] phrases)
    {
        Assert.True(Status == 2, $"exit {Status}: {Error}");
        Assert.All(phrases, phrase => Assert.Contains(phrase, Error));
        Assert.DoesNotContain("   at ", Error);
    }
}
