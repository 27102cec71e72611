using System.Text;
using Sim.Models.Files;

namespace Sim.Tests.Models.Files;

/// <summary>
/// An ordinary file gives the clean file's values or, where it is ambiguous, a message that names the cause.
/// </summary>
public sealed class DataFileTests : IDisposable
{
    private const string Clean = "Größe,y\n1.5,2\nNA,-3.25\n1234.5,NA\n-99,0.5\n";
    private static readonly string[] Wanted = ["Größe", "y"];
    private static readonly double[,] Values =
    {
        { 1.5, 2 },
        { double.NaN, -3.25 },
        { 1234.5, double.NaN },
        { double.NaN, 0.5 },
    };

    private readonly Scratch scratch = new();
    private readonly List<string> warnings = [];

    public void Dispose() => scratch.Dispose();

    private double[,] Read(string path, string[] names = null, char? mark = null)
    {
        var file = new DataFile(path, Wanted, new DataFileOptions(names, ["-99"], mark), warnings.Add);
        return file.Read(Wanted).Values.ToArray();
    }

    [Theory]
    [InlineData(Clean)]
    [InlineData("Größe;y\r\n1,5;2\r\n;-3,25\r\n1.234,5;.\r\n-99,0;0,5")]
    [InlineData("Größe\ty\n1.5\t2\n\t\u22123.25\n1,234.5\t\n-99.00\t5e-1\n")]
    [InlineData("   Größe     y\n     1.5     2\n       . -3.25\n  1234.5    NA\n     -99    .5\n")]
    [InlineData(
        "Survey of 2020, y and more\n\nid,y, Größe ,note\na,2,1.5,\"x, \"\"y\"\"\nz\"\n,,,\n"
            + "b,-3.25,,\nc,N/A,1234.5,\nd,0.5,-99,\nSource: a made-up panel\n"
    )]
    [InlineData("\"Größe\" \"y\"\n\"1\" 1.5 2\n\"2\" NA -3.25\n\"3\" 1234.5 NA\n\"4\" -99 0.5\n")]
    [InlineData("\"\",\"Größe\",\"y\"\r\"1\",\"1,5\",2\r\"2\",NA,\"-3,25\"\r\"3\",\"1234,5\",NA\r\"4\",-99,\"0,5\"\r")]
    [InlineData("sep=;\nGröße;y\n1.5;2;\n;-3.25;\n1234.5;;\n-99;0.5;\n")]
    public void TextTablesAreReadAlikeInEveryEncoding(string text)
    {
        Encoding windows = CodePagesEncodingProvider.Instance.GetEncoding(1252);
        byte[][] encodings =
        [
            Encoding.UTF8.GetBytes(text),
            [.. Encoding.UTF8.Preamble, .. Encoding.UTF8.GetBytes(text.Replace("ö", "o\u0308"))],
            [.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes(text)],
            Encoding.BigEndianUnicode.GetBytes(text),
            windows.GetBytes(text.Replace('\u2212', '-')),
        ];
        foreach (byte[] bytes in encodings)
        {
            File.WriteAllBytes(scratch["data"], bytes);
            Assert.Equal(Values, Read(scratch["data"]));
        }
    }

    [Fact]
    public void HeaderlessWorkbookAndParquetFilesAreReadAlike()
    {
        string headerless = scratch.Write("mplus.dat", "1 1.5 2\n2 * -3.25\n3 1234.5 -99\n4 -99 0.5\n");
        Assert.Equal(Values, Read(headerless, ["id", .. Wanted]));
        Assert.Equal(Values, Read(Scratch.Fixture("files/survey.xlsx")));
        DuckDb.Query(
            "copy (select 'a' as id, current_date as day, \"Größe\"::float as \"Größe\", "
                + $"y::decimal(6, 2) as y from read_csv(?, nullstr = 'NA')) to '{scratch["data.parquet"]}'",
            scratch.Write("clean.csv", Clean)
        );
        Assert.Equal(Values, Read(scratch["data.parquet"]));
    }

    [Fact]
    public void FullWidthDigitsAreNumbers() =>
        Assert.Equal(-21.5, Read(scratch.Write("data", "Größe,y\n－２１．５,2\n"))[0, 0]);

    [Fact]
    public void TheCodePageIsTheOneThatSpellsTheNames()
    {
        Encoding cyrillic = CodePagesEncodingProvider.Instance.GetEncoding(1251);
        File.WriteAllBytes(scratch["data"], cyrillic.GetBytes("рост;вес\n1;2\n"));
        var file = new DataFile(scratch["data"], ["вес"], new DataFileOptions(), warnings.Add);
        Assert.Equal(2, file.Read(["вес"])[0, 0]);
    }

    [Theory]
    [InlineData("Größe,y\n1,2\n1,5,2\n3,4\n", "line 3", "3 values")]
    [InlineData("Größe,y,z\n1,2,3\n1,2\n", "line 3", "2 values")]
    [InlineData("Größe,y\n1,2\n3,many\n", "line 3", "'many' in the column y")]
    [InlineData("Größe;y\n1,5;2\n3;4.5\n", "line 2", "--decimal")]
    [InlineData("Größe;y\n1,500;2\n3;4\n", "line 2", "could be a decimal mark or group thousands")]
    [InlineData("id,Größe,y\na,1,2\nb,3,4\nTotal,4,6\n", "line 4", "summary")]
    [InlineData("Größe,y,note\n1,2,5\" nail\n3,4,x\n5,6,y\n", "line 2", "quotation mark")]
    [InlineData("Größe,y,y\n1,2,3\n", "data", "two columns are called 'y'")]
    [InlineData("Größe,Y\n1,2\n", "data", "Did you mean 'Y'?")]
    [InlineData("1 2\n3 4\n", "data", "--names")]
    [InlineData("Größe,y\n", "data", "no cases")]
    [InlineData("", "data", "header row")]
    [InlineData("PAR1 and no more", "data", "not a readable Parquet file")]
    [InlineData("$FL2\0\0\0\u0002\0", "data", "not a readable SPSS file")]
    [InlineData("GIF89a\0\0\u0002\0", "data", "not a text file")]
    public void WhatIsAmbiguousOrBrokenIsRefusedWithItsPlace(string text, string place, string phrase) =>
        Expect.Fault(() => Read(scratch.Write("data", text)), place + ":", phrase);

    [Fact]
    public void AnAmbiguousCommaMeansWhatTheUserSays()
    {
        string path = scratch.Write("data", "Größe;y\n1,500;2\n");
        Assert.Equal(1.5, Read(path, mark: ',')[0, 0]);
        Assert.Equal(1500, Read(path, mark: '.')[0, 0]);
    }

    [Theory]
    [InlineData("1 2 5 4 -999", "--missing -999")]
    [InlineData("1 2 5 4 9", "--missing 9")]
    [InlineData("1 2 5 98 99", "--missing 98")]
    [InlineData("0 3 7 8 9", null)]
    [InlineData("20 45 70 88 99", null)]
    public void ACodeThatIsNotDeclaredGetsAWarning(string column, string advice)
    {
        string cases = string.Concat(column.Split(' ').Select(value => $"1,{value}\n"));
        Read(scratch.Write("data", "Größe,y\n" + cases));
        if (advice is null)
        {
            Assert.Empty(warnings);
        }
        else
        {
            Assert.Contains(warnings, warning => warning.Contains(advice));
        }
    }
}
