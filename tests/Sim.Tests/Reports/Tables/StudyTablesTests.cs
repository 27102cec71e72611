namespace Sim.Tests.Reports.Tables;

public class StudyTablesTests
{
    [Fact]
    public void AnAverageOverCellsThatWereNotAllRunIsMarked()
    {
        using var scratch = new Scratch();
        string run = scratch.Run(Scratch.SmallStudy, "run", "--where", "n=40");
        string text = Scratch.Sim("tables", run).Succeeded().Out;
        Assert.Matches(@"\n40 +-?0\.\d{3} ", text);
        Assert.Matches(@"\nmean +-?0\.\d{3}\*", text);
        Assert.DoesNotContain("\n80", text);
    }
}
