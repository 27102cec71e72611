using Sim.Reports.Formats;
using Sim.Reports.Page;

namespace Sim.Tests.Reports.Page;

public class HtmlTableTests
{
    [Fact]
    public void AHeadingAfterASpanIsAlignedAsItsOwnColumn()
    {
        var row = new Row([], [Field.Of(1, 0), Field.Of(2, 0), "text"]);
        string html = HtmlTable.Of(Table.Plain([], ["twice", "twice", "words"], [row]));
        Assert.Contains("<th class=\"label\">words</th>", html);
    }
}
