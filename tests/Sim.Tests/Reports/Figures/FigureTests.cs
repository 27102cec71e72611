using System.Xml.Linq;
using Sim.Reports.Figures;
using Sim.Simulation.Studies;
using SkiaSharp;

namespace Sim.Tests.Reports.Figures;

public class FigureTests
{
    private const string Figure = """
        figures:
          - { id: 1, title: Bias, targets: [Y~X], measures: [bias], x: n, rows: [missing] }
        """;

    [Fact]
    public void EveryFigureComesInThreeFormatsAndItsPanelsShareTheirAxis()
    {
        using var scratch = new Scratch();
        string run = scratch.Run(Scratch.SmallStudy + Figure, "run");
        Scratch.Sim("report", run).Succeeded();
        string path = Path.Combine(run, "figures", "figure-1");

        XElement svg = XDocument.Load($"{path}.svg").Root;
        var numbers = svg.Descendants()
            .Where(node => node.Name.LocalName == "text" && double.TryParse(node.Value, out _));
        Expect.Each(numbers.CountBy(node => node.Value), tick => Assert.Equal(2, tick.Value));
        Assert.Contains("/FontFile2", File.ReadAllText($"{path}.pdf"));
        using SKBitmap png = SKBitmap.Decode($"{path}.png");
        Assert.Equal(3 * (int)svg.Attribute("width"), png.Width);
        Assert.Contains(new SKColor(0x00, 0x9E, 0x73), png.Pixels);
        Scratch.Sim("report", run, "--figures", "jpg").Refused("--figures", "svg");
    }

    [Fact]
    public void AMethodKeepsItsColourInEveryStudyAndLinesDifferWithoutTheirs()
    {
        List<LineLook> all = [];
        foreach (string study in BuiltIn.Studies)
        {
            IReadOnlyList<string> methods = new Study(StudySource.Load(study)).Grid.Methods;
            LineLook[] looks = [.. methods.Select(method => LineLook.OfMethod(method, methods))];
            Assert.Distinct(looks.Select(look => (look.Marker, look.Dashes)));
            all.AddRange(looks);
        }
        Expect.Each(all.GroupBy(look => look.Label), looks => Assert.Single(looks.DistinctBy(look => look.Colour)));
    }

    [Theory]
    [InlineData("sr2=0.05, strong-nonlinear, missing=0.25, continuous")]
    [InlineData("averyveryveryveryveryveryverylongnamewithnobreak")]
    [InlineData("質問紙の欠測 質問紙の欠測値を扱う方法の比較")]
    public void ATitleIsWrappedAndLosesNothing(string title)
    {
        var widths = new TextWidth();
        List<string> lines = widths.Wrap(title, 12, 120);
        Assert.All(lines, line => Assert.InRange(widths.Of(line, 12), 1, 120));
        Assert.Equal(title.Replace(" ", ""), string.Concat(lines).Replace(" ", ""));
    }

    /// <summary>A digit of Helvetica is 0.556 em wide.</summary>
    [Fact]
    public void WidthsAreThoseOfHelvetica() => Expect.Near(55.6, new TextWidth().Of("0123456789", 10), 0.1);
}
