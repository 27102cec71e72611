using Sim.Models.Files;

namespace Sim.Tests.Models.Files;

public sealed class SurveyExportTests : IDisposable
{
    private const string Cases = "a,1,2\nb,3,4\nc,5,6\nd,7,8\n";

    private readonly Scratch scratch = new();
    private readonly List<string> warnings = [];

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("Response ID,1,\"I am\ntense\"\n\"{\"\"ImportId\"\":\"\"_id\"\"}\",x,y\n", 2)]
    [InlineData(",Response,Response\n", 1)]
    [InlineData("Person,Height,Weight\n,cm,\n", 2)]
    [InlineData("", 0)]
    [InlineData("z,NA,\n", 0)]
    public void LabelRowsAreLeftOutWithAWordOnEach(string rows, int labels)
    {
        double[] values = Read($"id,Q1,Q2\n{rows}{Cases}");
        Assert.Equal([1, 3, 5, 7], values[^4..]);
        Assert.Equal(rows.StartsWith('z') ? 5 : 4, values.Length);
        Assert.Equal(labels, warnings.Count(warning => warning.Contains("holds labels")));
    }

    [Theory]
    [InlineData("17,refused,refused\n" + Cases)]
    [InlineData("z,refused,2\n" + Cases)]
    [InlineData("z,refused,refused\n" + Cases + "y,refused,refused\n")]
    public void AFirstCaseWithTextIsNotTakenForLabels(string rows) =>
        Expect.Fault(() => Read("id,Q1,Q2\n" + rows), "line 2:", "'refused'");

    [Fact]
    public void NoRowThatCouldBeACaseIsLeftOutInSilence()
    {
        Read("z,0,0\nid,Q1,Q2\n" + Cases + string.Concat(Enumerable.Repeat("Mary Somerville,,\n", 5)));
        Assert.Contains(warnings, warning => warning.Contains("line 1 lies above the header"));
        Assert.Contains(warnings, warning => warning.Contains("5 such lines"));
    }

    private double[] Read(string text)
    {
        var file = new DataFile(scratch.Write("data", text), ["Q1", "Q2"], new DataFileOptions(), warnings.Add);
        return file.Read(["Q1", "Q2"]).Column("Q1");
    }
}
