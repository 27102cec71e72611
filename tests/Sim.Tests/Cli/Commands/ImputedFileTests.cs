using System.Text;

namespace Sim.Tests.Cli.Commands;

/// <summary>What <c>sim impute</c> does with the cells, names and encoding of a user's file.</summary>
public sealed class ImputedFileTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("12345678901234567890", "12345678901234567890")]
    [InlineData("007", "007")]
    [InlineData("2,50", "2.50")]
    [InlineData("\u22121.234,50", "-1234.50")]
    [InlineData("Mu\u0308ller 山田", "Mu\u0308ller 山田")]
    [InlineData("+49 (0)30 123", "+49 (0)30 123")]
    [InlineData("@handle", "@handle")]
    [InlineData("-", "-")]
    [InlineData("\" a, b \"", "\" a, b \"")]
    public void AnObservedCellIsWrittenAsItCameWhetherItsColumnIsUsedOrNot(string cell, string written)
    {
        string data = scratch.Write("data", Table("c", i => i == 0 ? cell : $"{i % 4}").Replace('|', ';'));
        string[] scales = ["--scales", scratch.Write("scales", "S = sum(x, y)")];
        foreach (Outputs result in new[] { Impute(data), Impute(data, scales) })
        {
            string[] lines = result.Succeeded().Out.Split('\n');
            Assert.Equal($"0,1,{written},1,1", lines[1]);
            Assert.Equal($"2,1,{written},1,1", lines[41]);
        }
    }

    [Fact]
    public void AWorkbookLosesItsLabelRowAndKeepsItsIdsAndDates()
    {
        string workbook = Scratch.Fixture("files/labelled.xlsx");
        Outputs result = Impute(workbook, "--scales", scratch.Write("scales", "S = sum(x, y)"));
        Assert.StartsWith(".imp,.id,id,zip,day,x,y\n0,1,1234567890123450,01067,2020-03-01,1.125,1\n", result.Out);
        Assert.Contains("line 2 holds labels", result.Error);
        Impute(workbook, "--decimal", "comma").Refused("line 3", "stored with a decimal point");
        Impute(workbook, "--encoding", "latin1").Refused("--encoding is only for");
    }

    [Fact]
    public void RowNamesChoicesAndWordsForMissingAmongTextAreKept()
    {
        string rows = Table("", i => i == 0 ? "p0|\"1,3\"|Null" : $"p{i}|2|Smith").Split('\n', 2)[1];
        string data = scratch.Write("data", "choices,name,x,y\n" + rows.Replace('|', ','));
        Outputs result = Impute(data, "--scales", scratch.Write("scales", "S = sum(x, y)"));
        Assert.StartsWith(".imp,.id,,choices,name,x,y\n0,1,p0,\"1,3\",Null,1,1\n", result.Out);
    }

    [Theory]
    [InlineData("=A1")]
    [InlineData("@SUM(A1)")]
    [InlineData("-2+cmd!A0(1)")]
    public void AFormulaIsDisarmedWithAWarning(string cell)
    {
        Outputs result = Impute(scratch.Write("data", Table("c", _ => cell)));
        Assert.Contains($"0,1,'{cell},", result.Out);
        Assert.Contains("'c' has text that a spreadsheet would run", result.Error);
    }

    [Theory]
    [InlineData("many", "2", "'many' on line 2 is not a number", "mi-pmm")]
    [InlineData("a", "b", "it holds text", "mi-pmm")]
    [InlineData("", "", "it has no observed value", "mi-pmm")]
    [InlineData("1", "2", "the analysis does not use it", "mi-pmm")]
    [InlineData("1", "2", "does not impute auxiliary", "tw-e", "--auxiliary", "c")]
    public void AColumnThatStaysIncompleteIsNamedWithTheReason(
        string first,
        string others,
        string reason,
        params string[] method
    )
    {
        string data = scratch.Write("data", Table("c", i => i switch
                {
                    0 => first,
                    1 => "",
                    _ => others,
                }));
        string scales = scratch.Write("scales", "S = sum(x, y)");
        Outputs result = Scratch.Sim(["impute", data, "--scales", scales, "--method", .. method]).Succeeded();
        Assert.Matches($"'c' stays incomplete.*{reason}", result.Error);
        Assert.All(result.Csv.With(".id=2"), row => Assert.Equal("NA", row["c"]));
    }

    [Theory]
    [InlineData("mni")]
    [InlineData("tw-e")]
    public void EachItemHasItsOwnRangeAndRounding(string method)
    {
        string data = scratch.Write("data", Table("age", i => i == 2 ? "" : $"{20 + i * 7 % 41}.5"));
        List<Dictionary<string, string>> Rows(params string[] options) =>
            Scratch.Sim(["impute", data, "--method", method, "--no-original", .. options]).Succeeded().Csv;
        Assert.Equal(["1", "2", "3", "4", "5"], Rows().Select(row => row["x"]).Distinct().Order());
        Assert.DoesNotContain(Rows().With(".id=3"), row => double.IsInteger(2 * row.Number("age")));
        Assert.Contains(Rows("--set", "scores=all"), row => !double.IsInteger(row.Number("x")));
    }

    [Theory]
    [InlineData(1251, "Иван Петров", "windows-1251")]
    [InlineData(1252, "Müller Peña", "windows-1252")]
    [InlineData(932, "山田 すずき", "shift_jis")]
    public void AGuessedEncodingIsNamedAndAGivenOneIsUsed(int page, string name, string encoding)
    {
        byte[] bytes = CodePagesEncodingProvider.Instance.GetEncoding(page).GetBytes(Table("c", _ => name));
        File.WriteAllBytes(scratch["data"], bytes);
        Outputs guessed = Impute(scratch["data"]);
        Assert.Contains($"0,1,{name},", guessed.Out);
        Assert.Contains($"guessed as {encoding}", guessed.Error);
        Assert.Equal(guessed with { Error = "" }, Impute(scratch["data"], "--encoding", encoding));
        Assert.DoesNotContain(name, Impute(scratch["data"], "--encoding", "cp850").Succeeded().Out);
        Impute(scratch["data"], "--encoding", "runes").Refused("no encoding 'runes'");
    }

    [Fact]
    public void AStrayByteLeavesTheRestOfUtf8Whole()
    {
        byte[] text = Encoding.UTF8.GetBytes(Table("c", _ => "Müller"));
        File.WriteAllBytes(scratch["data"], [.. text, .. "Jos"u8, 0xE9, .. "|1|2\n"u8]);
        Outputs result = Impute(scratch["data"]);
        Assert.Equal(["Müller", "José"], result.Csv.Select(row => row["c"]).Distinct());
        Assert.Contains("line 22", result.Error);
    }

    [Theory]
    [InlineData("`gro\u0308ße 1`", "größe 1")]
    [InlineData("größe 1", "gro\u0308ße 1")]
    [InlineData("한글", "\u1112\u1161\u11AB\u1100\u1173\u11AF")]
    public void ANameIsFoundHoweverItsAccentsAreStoredAndWithOrWithoutBackticks(string heading, string name)
    {
        string data = scratch.Write("data", Table(heading, i => i == 1 ? "" : $"{i % 3}"));
        string[][] uses =
        [
            ["--model", scratch.Write("model", $"x ~ `{name}`")],
            ["--scales", scratch.Write("scales", $"S = sum(x, `{name}`)")],
            ["--scales", scratch.Write("others", "S = sum(x, y)"), "--auxiliary", $"`{name}`"],
        ];
        Assert.All(uses, use => Assert.NotEqual("NA", Impute(data, use).Succeeded().Csv[21][heading]));
    }

    /// <summary>Twenty cases with a first column, then two items from 1 to 5. Some lack x.</summary>
    private static string Table(string heading, Func<int, string> first)
    {
        string Line(int i) => $"{first(i)}|{(i % 6 == 5 ? "" : 1 + i % 5)}|{Math.Min(5, 1 + i % 5 + i % 2)}\n";
        return $"{heading}|x|y\n" + string.Concat(Enumerable.Range(0, 20).Select(Line));
    }

    private static Outputs Impute(string data, params string[] options) =>
        Scratch.Sim(["impute", data, "--method", "mi-pmm", "--imputations", "2", .. options]);
}
