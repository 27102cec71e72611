using System.Globalization;
using System.IO.Compression;
using System.Text;
using Sim.Models;
using Sim.Models.Files;
using Sim.Models.Input;

namespace Sim.Tests.Models.Files;

/// <summary>The fixtures, and what haven reads from them, come from make.R beside them.</summary>
public class SpssFileTests
{
    private const int CaseCountOffset = 80;

    [Theory]
    [InlineData("plain.sav", "survey.csv")]
    [InlineData("bytecode.sav", "survey.csv")]
    [InlineData("zlib.zsav", "survey.csv")]
    [InlineData("big-endian.sav", "big-endian.csv")]
    public void EveryCellIsWhatHavenReads(string name, string expected)
    {
        List<string> warnings = [];
        var file = new DataFile(PathOf(name), [], new DataFileOptions(), warnings.Add);
        var source = new SourceText(File.ReadAllText(PathOf(expected)), default);
        string[][] haven = [.. DelimitedText.Split(source, ',').Select(row => row.Cells)];
        string[][] cases = [.. file.Cases.Select(row => row.Cells)];

        // A case with nothing in it counts too, but is a blank row in haven's table.
        Assert.Equal(File.ReadAllLines(PathOf(expected)).Length - 1, cases.Length);
        Assert.Equal(haven[0], file.Names);
        string Exact(string cell, int column) =>
            file.Contents[column].IsNumeric && cell != ""
                ? double.Parse(cell, CultureInfo.InvariantCulture).ToString("G17", CultureInfo.InvariantCulture)
                : cell;
        Assert.Equal(
            haven.Skip(1).SelectMany(row => row.Select(Exact)),
            cases.Where(row => row.Any(cell => cell != "")).SelectMany(row => row.Select(Exact))
        );
        Assert.Empty(warnings);
    }

    [Theory]
    [InlineData("plain.sav")]
    [InlineData("bytecode.sav")]
    [InlineData("zlib.zsav")]
    [InlineData("big-endian.sav")]
    public void AMangledFileIsReadOrRefused(string name)
    {
        byte[] bytes = File.ReadAllBytes(PathOf(name));
        Mangling.Survives(Encoding.Latin1.GetString(bytes), 300, text => Read(Encoding.Latin1.GetBytes(text)));

        // Bytes that are changed in place leave the later records where they were.
        Gen<byte> values = Gen.OneOf(Gen.Byte, Gen.OneOfConst<byte>(0, 1, 127, 128, 255));
        int refused = 0;
        Expect.ForAll(Gen.Select(Gen.Int[0, bytes.Length - 1], values).Array[1, 4], 1000, edits =>
        {
            byte[] changed = [.. bytes];
            Array.ForEach(edits, edit => changed[edit.Item1] = edit.Item2);
            if (Record.Exception(() => Read(changed)) is Exception error)
            {
                Assert.IsType<InputException>(error);
                refused++;
            }
        });
        Assert.InRange(refused, 1, 999);
    }

    [Theory]
    [InlineData(7, "counts 7 cases, but it holds 6")]
    [InlineData(int.MaxValue, "more values than the limit")]
    public void TheNumberOfCasesIsChecked(int cases, string phrase)
    {
        byte[] bytes = File.ReadAllBytes(PathOf("bytecode.sav"));
        BitConverter.GetBytes(cases).CopyTo(bytes, CaseCountOffset);
        Expect.Fault(() => Read(bytes), "data:", phrase);
    }

    [Theory]
    [InlineData(1 << 20, "larger than the limit of 256 MB")]
    [InlineData(8, "not of the size that the file gives")]
    public void ABombIsRefusedWhetherOrNotItAdmitsItsSize(int declaredSize, string phrase)
    {
        const int Blocks = 2000;
        using var block = new MemoryStream();
        using (var zlib = new ZLibStream(block, CompressionLevel.Optimal, leaveOpen: true))
        {
            zlib.Write(new byte[1 << 20]);
        }
        byte[] sound = File.ReadAllBytes(PathOf("zlib.zsav"));
        byte[] lastRecord = [.. BitConverter.GetBytes(999L)];
        int start = sound.AsSpan().IndexOf(lastRecord) + lastRecord.Length;

        using var bomb = new MemoryStream();
        using var writer = new BinaryWriter(bomb);
        writer.Write(sound[..start]);
        writer.Write((long)start);
        writer.Write(start + 24 + Blocks * block.Length);
        writer.Write(24L + 24 * Blocks);
        for (int i = 0; i < Blocks; i++)
        {
            block.WriteTo(bomb);
        }
        writer.Write(new byte[20]);
        writer.Write(Blocks);
        for (int i = 0; i < Blocks; i++)
        {
            writer.Write(new byte[16]);
            writer.Write(declaredSize);
            writer.Write((int)block.Length);
        }
        Expect.Fault(() => Read(bomb.ToArray()), "data:", phrase);
    }

    private static string PathOf(string name) => Scratch.Fixture($"files/haven/{name}");

    private static void Read(byte[] bytes)
    {
        var file = new SpssFile(bytes, new Place("data"));
        _ = file.Rows(file.DeclaredEncoding ?? Encodings.Guess(file.ForeignText(), [])).ToList();
    }
}
