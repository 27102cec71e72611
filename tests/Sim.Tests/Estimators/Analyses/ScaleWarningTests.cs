using System.Text.RegularExpressions;

namespace Sim.Tests.Estimators.Analyses;

public sealed class ScaleWarningTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("a1..a3, reverse(b1..b2, 1, 5)", "")]
    [InlineData("a1..a3, 6 - b1, -b2", "")]
    [InlineData("a1..a3, b1", "b1")]
    [InlineData("b1, a1..a3, b2", "b1 b2")]
    [InlineData("a1, a2, reverse(a3, 1, 5)", "a3")]
    public void OnlyTheItemsThatRunAgainstTheirScaleAreNamed(string items, string expected)
    {
        foreach (string command in new[] { "fit", "impute" })
        {
            MatchCollection named = Regex.Matches(Warnings(command, items, "mi-pmm"), @"'(\w+)' runs against");
            Assert.Equal(expected, string.Join(' ', named.Select(match => match.Groups[1].Value)));
        }
    }

    [Fact]
    public void ColumnsThatFormNoScaleMayRunEitherWay() =>
        Assert.DoesNotContain("runs against", Scratch.Sim("impute", Data(), "--method", "mi-pmm").Succeeded().Error);

    [Fact]
    public void AnItemThatVariesOnlyAmongDeletedCasesIsNamed()
    {
        Assert.Contains("'rare' is constant among the 38 complete cases", Warnings("fit", "a1..a3, rare", "listwise"));

        // Imputation uses all cases, but they cannot tell the item's covariance with a1.
        string imputed = Warnings("fit", "a1..a3, rare", "mi-pmm");
        Assert.DoesNotContain("constant among", imputed);
        Assert.Contains("'rare' is constant where 'a1' is observed", imputed);
    }

    [Fact]
    public void AScoreOutsideAGivenRangeIsNamed()
    {
        Assert.Matches(
            "'b1' has scores outside the range 0 to 4 given to reverse.*first 5 in case 1",
            Warnings("fit", "a1, a2, reverse(b1, 0, 4)", "listwise")
        );
        Assert.Contains("2 to 5 given to scores", Warnings("impute", "a1..a3", "tw-e", "--set", "scores=2,5"));
        Assert.Equal("", Warnings("impute", "a1, a2, reverse(b1, 1, 5)", "tw-e", "--set", "scores=1,5"));
    }

    /// <summary>
    /// The b items are worded the other way. Two cases lack a1, and only they have 1 on the last item.
    /// </summary>
    private string Data()
    {
        static string Line(int i)
        {
            int Score(int period) => Math.Min(5, 1 + i % 5 + (i % period == 1 ? 1 : 0));
            bool isIncomplete = i is 12 or 17;
            string first = isIncomplete ? "" : $"{Score(2)}";
            return $"{first},{Score(3)},{Score(4)},{6 - Score(6)},{6 - Score(7)},{(isIncomplete ? 1 : 0)}\n";
        }
        return scratch.Write("data", "a1,a2,a3,b1,b2,rare\n" + string.Concat(Enumerable.Range(0, 40).Select(Line)));
    }

    private string Warnings(string command, string items, params string[] method)
    {
        string scales = scratch.Write("scales", $"S = sum({items})");
        return Scratch.Sim([command, Data(), "--scales", scales, "--method", .. method]).Error;
    }
}
