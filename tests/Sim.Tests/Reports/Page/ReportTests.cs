using System.Xml.Linq;

namespace Sim.Tests.Reports.Page;

public class ReportTests
{
    private const string Figures = """
        figures:
          - id: ../up
            title: "<i>"
            targets: [Y~X]
            measures: [{ measure: bias, label: "x_{<y>}", guides: [0] }]
            x: n
            columns: [missing]
        """;

    [Fact]
    public void AReportHasEverySectionNeedsNoOtherFileAndKeepsTextAsText()
    {
        using var scratch = new Scratch();
        string study = Scratch
            .SmallStudy.Replace("A small study", "'<script>alert(1)</script>'")
            .Replace("[acml,", "[{ kind: ml, id: 'a<b&' }, acml,");
        string run = scratch.Run(study + Figures, "run");
        string page = Path.Combine(run, "report.html");
        Assert.Equal(page, Scratch.Sim("report", run).Succeeded().Out.TrimEnd());
        string html = File.ReadAllText(page);
        Assert.All(["Design", "Figures", "Tables", "Failures", "Running it again"], section =>
            Assert.Contains($">{section}</h2>", html)
        );
        Assert.All(["&lt;script&gt;alert(1)", "a&lt;b&amp;", "ml needs complete data", "sim replay"], text =>
            Assert.Contains(text, html)
        );
        Assert.DoesNotMatch("<script|<i>|(src|href)=\"(?!data:|#)", html);
        string[] figures = [.. Directory.GetFiles(Path.Combine(run, "figures"), "*.svg").Order()];
        Assert.Equal(["figure-_2e_2e_2fup.svg", "nested-loop.svg", "zip.svg"], figures.Select(Path.GetFileName));
        Assert.All(figures, figure => Assert.Contains("tsml", XDocument.Load(figure).Root.Value));
        Assert.Contains("{<y>}", XDocument.Load(figures[0]).Root.Value);
    }
}
