using System.Globalization;
using System.IO.Compression;
using System.Text;
using ExcelDataReader;
using Parquet.Serialization;
using Sim.Models.Input;

namespace Sim.Models.Files;

/// <summary>
/// The ways in which a file could be read as rows: one for each separator of a text, or each sheet of a workbook.
/// </summary>
internal static class TableSources
{
    private const long UnpackedWorkbookBytes = 4L * Limits.DataFileBytes;

    private static ReadOnlySpan<byte> ParquetSignature => "PAR1"u8;

    private static ReadOnlySpan<byte> ZipSignature => [(byte)'P', (byte)'K', 3, 4];

    /// <summary>The compound files of Excel before 2007.</summary>
    private static ReadOnlySpan<byte> OleSignature => [0xD0, 0xCF, 0x11, 0xE0];

    public static IReadOnlyList<IEnumerable<RawRow>> Of(string path, IReadOnlyCollection<string> expectedNames)
    {
        byte[] bytes = TextFile.ReadBytes(path, Limits.DataFileBytes);
        var place = new Place(path);
        if (bytes.StartsWith(ParquetSignature))
        {
            return Guarded(place, "Parquet file", () => [Parquet(bytes, place)]);
        }
        if (bytes.StartsWith(ZipSignature) || bytes.StartsWith(OleSignature))
        {
            return Guarded(place, "Excel workbook", () => Sheets(bytes, place));
        }
        return Texts(new SourceText(TextFile.Decode(bytes, path, expectedNames), place));
    }

    public static void CheckSize(long values, Place place)
    {
        if (values > Limits.DataValues)
        {
            throw place.Fault(
                $"the data have more values than the limit of {Limits.DataValues}. "
                    + "Keep only the columns and cases that you need."
            );
        }
    }

    private static IEnumerable<RawRow>[] Texts(SourceText text) =>
        [.. DelimitedText.Separators.Select(separator => DelimitedText.Split(text, separator))];

    private static List<IEnumerable<RawRow>> Guarded(Place place, string kind, Func<List<IEnumerable<RawRow>>> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is not (InputException or OutOfMemoryException))
        {
            // Both libraries report damage with exceptions of many types.
            throw place.Fault($"this is not a readable {kind}. {error.Message} Save it again, or as CSV.");
        }
    }

    private static List<RawRow> Parquet(byte[] bytes, Place place)
    {
        var reader = global::Parquet.ParquetReader.CreateAsync(new MemoryStream(bytes)).GetAwaiter().GetResult();
        string[] names = [.. reader.Schema.Fields.Select(field => field.Name)];
        CheckSize(reader.Metadata!.NumRows * names.Length, place);
        reader.DisposeAsync().AsTask().GetAwaiter().GetResult();
        var table = ParquetSerializer.DeserializeUntypedAsync(new MemoryStream(bytes)).GetAwaiter().GetResult();
        List<RawRow> rows = [new RawRow(0, names)];
        foreach ((int index, Dictionary<string, object> row) in table.Data.Index())
        {
            string[] cells =
            [
                .. names.Select(name => row.GetValueOrDefault(name) is object value ? Text(value) : "NA"),
            ];
            rows.Add(new RawRow(index + 1, cells));
        }
        return rows;
    }

    private static void CheckUnpackedSize(byte[] bytes, Place place)
    {
        using var zip = new ZipArchive(new MemoryStream(bytes));
        if (zip.Entries.Sum(entry => entry.Length) > UnpackedWorkbookBytes)
        {
            throw place.Fault($"unpacked, the workbook is larger than the limit of {UnpackedWorkbookBytes >> 20} MB.");
        }
    }

    private static List<IEnumerable<RawRow>> Sheets(byte[] bytes, Place place)
    {
        if (bytes.StartsWith(ZipSignature))
        {
            CheckUnpackedSize(bytes, place);
        }
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        using IExcelDataReader reader = ExcelReaderFactory.CreateReader(new MemoryStream(bytes));
        List<IEnumerable<RawRow>> sheets = [];
        long values = 0;
        do
        {
            List<RawRow> rows = [];
            while (reader.Read())
            {
                values += reader.FieldCount;
                CheckSize(values, place);
                string[] cells = [.. Enumerable.Range(0, reader.FieldCount).Select(j => Text(reader.GetValue(j)))];
                rows.Add(new RawRow(rows.Count + 1, cells));
            }
            sheets.Add(rows.FindAll(row => !row.IsBlank));
        } while (reader.NextResult());
        return sheets;
    }

    private static string Text(object? value) =>
        value switch
        {
            null => "",
            bool flag => flag ? "1" : "0",
            byte[] text => Encoding.UTF8.GetString(text),
            _ => RawRow.Trimmed(Convert.ToString(value, CultureInfo.InvariantCulture) ?? "").Normalize(),
        };
}
