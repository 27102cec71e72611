using System.Xml.Linq;
using Sim.Simulation.Conditions;
using Sim.Simulation.Store;
using Sim.Simulation.Summaries;

namespace Sim.Tests.Reports.Page;

public class ReportTests
{
    [Fact]
    public void AReportHasEverySectionNeedsNoOtherFileAndKeepsTextAsText()
    {
        using var scratch = new Scratch();
        string run = scratch.Run(
            Scratch
                .SmallStudy.Replace("A small study", "'<script>alert(1)</script>'")
                .Replace("[acml,", "[{ kind: ml, id: 'a<b&' }, acml,")
                + """
                figures:
                  - { id: ../up, title: "<i>", targets: [Y~X], measures: [{ measure: bias, label: "x_{<y>}", guides: [0] }], x: n, columns: [missing] }
                """,
            "run"
        );
        Assert.Equal(Path.Combine(run, "report.html"), Scratch.Sim("report", run).Succeeded().Out.TrimEnd());
        string html = File.ReadAllText(Path.Combine(run, "report.html"));
        Assert.All(["Design", "Figures", "Tables", "Failures", "Running it again"], section =>
            Assert.Contains($">{section}</h2>", html)
        );
        Assert.All(["&lt;script&gt;alert(1)", "a&lt;b&amp;", "ml needs complete data", "sim replay"], text =>
            Assert.Contains(text, html)
        );
        Assert.DoesNotMatch("<script|<i>|(src|href)=\"(?!data:|#)", html);
        string[] figures = [.. Directory.GetFiles(Path.Combine(run, "figures")).Order()];
        Assert.Equal(["figure-_2e_2e_2fup.svg", "nested-loop.svg", "zip.svg"], figures.Select(Path.GetFileName));
        Assert.All(figures, figure => Assert.Contains("tsml", XDocument.Load(figure).Root.Value));
        Assert.Contains("{<y>}", XDocument.Load(figures[0]).Root.Value);
    }

    [Fact]
    public void TheZipPlotShowsTheCellOfLowestCoverageWithItsCoverage()
    {
        using var scratch = new Scratch();
        using RunFolder run = RunFolder.Open(scratch.Run(Scratch.SmallStudy, "run", "--reps", "150"));
        IntervalSample sample = Results.Load(run, new ConditionBuilder()).Summary.Notes.Intervals;
        var worst = Scratch
            .Sim("export", run.Path, "--summary")
            .Csv.With("term=Y~X", "measure=coverage")
            .GroupBy(row => $"n={row["n"]};missing={row["missing"]}")
            .MinBy(cell => cell.Average(row => row.Number("value")));
        Assert.Equal(worst.Key, sample.Cell);
        Assert.Equal(
            worst.Select(row => row.Number("value")),
            sample.Methods.Select(method => (double)method.Covering / method.Lower.Length)
        );
        Assert.All(sample.Methods, method =>
            Assert.All(method.Lower.Zip(method.Upper).Index(), each =>
                Assert.Equal(
                    each.Index < method.Covering,
                    each.Item.First <= sample.Truth && sample.Truth <= each.Item.Second
                )
            )
        );
    }
}
