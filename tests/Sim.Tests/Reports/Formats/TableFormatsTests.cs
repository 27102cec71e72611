using Sim.Reports.Formats;

namespace Sim.Tests.Reports.Formats;

public class TableFormatsTests
{
    private static readonly Table Sample = new(
        ["n", "method"],
        [
            ["0.1", "bias"],
            ["0.1", "a_b"],
            ["mean", "bias"],
        ],
        [
            new Panel(
                ["=1+1"],
                [
                    new Row(["50", "<b>|&"], [Field.Of(-0.1234, 2), Field.Of(-0.001, 2), Field.Of(double.NaN, 2)]),
                    new Row(["50", "\\x%"], [Field.Of(1234.5, 1), Field.Of(2, 0), Field.Of(3, 0)]),
                ]
            ),
        ]
    )
    {
        Id = "2",
        Title = "Table 2. 5% of Y~X",
        PanelDimensions = ["kind"],
        ColumnDimensions = ["missing", "measure"],
        Notes = ["A note."],
    };

    [Theory]
    [InlineData("text", "de-DE")]
    [InlineData("md", "tr-TR")]
    [InlineData("csv", "de-DE")]
    [InlineData("latex", "sv-SE")]
    public void EachFormatEqualsItsApprovedFileUnderAnyCulture(string format, string culture)
    {
        using var output = new StringWriter { NewLine = "\n" };
        using var scope = new CultureScope(culture);
        TableFormats.Write([Sample], format, output);
        Assert.Equal(File.ReadAllText(Scratch.Fixture($"approved/table.{format}")), output.ToString());
    }
}
