using System.Globalization;
using System.IO.Compression;
using System.Text;
using ExcelDataReader;
using Parquet.Serialization;
using Sim.Models.Input;

namespace Sim.Models.Files;

/// <summary>The ways in which a file could be read as rows: one for each separator of a text, or each sheet of a workbook.</summary>
internal static class TableSources
{
    public static IReadOnlyList<IEnumerable<RawRow>> Of(string path, IReadOnlyCollection<string> expectedNames)
    {
        byte[] bytes = TextFile.ReadBytes(path, Limits.DataFileBytes);
        var place = new Place(path);
        return bytes switch
        {
            [(byte)'P', (byte)'A', (byte)'R', (byte)'1', ..] => Guarded(place, "Parquet file", () =>
                [Parquet(bytes, place)]
            ),
            [(byte)'P', (byte)'K', 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..] => Guarded(place, "Excel workbook", () =>
                Sheets(bytes, place)
            ),
            _ => Texts(new SourceText(TextFile.Decode(bytes, path, expectedNames), place)),
        };
    }

    public static void CheckSize(long values, Place place)
    {
        if (values > Limits.DataValues)
        {
            throw place.Fault(
                $"the data have more values than the limit of {Limits.DataValues}. Keep only the columns and cases that you need."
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
        IList<Dictionary<string, object>> rows = ParquetSerializer
            .DeserializeUntypedAsync(new MemoryStream(bytes))
            .GetAwaiter()
            .GetResult()
            .Data;
        return
        [
            new RawRow(0, names),
            .. rows.Select(
                (row, i) =>
                    new RawRow(
                        i + 1,
                        [.. names.Select(name => row.GetValueOrDefault(name) is object value ? Text(value) : "NA")]
                    )
            ),
        ];
    }

    private static List<IEnumerable<RawRow>> Sheets(byte[] bytes, Place place)
    {
        if (bytes[0] == 'P')
        {
            using var zip = new ZipArchive(new MemoryStream(bytes));
            if (zip.Entries.Sum(entry => entry.Length) > 4L * Limits.DataFileBytes)
            {
                throw place.Fault(
                    $"unpacked, the workbook is larger than the limit of {Limits.DataFileBytes >> 18} MB."
                );
            }
        }
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        using IExcelDataReader reader = ExcelReaderFactory.CreateReader(new MemoryStream(bytes));
        List<IEnumerable<RawRow>> sheets = [];
        long values = 0;
        do
        {
            List<RawRow> rows = [];
            for (int line = 1; reader.Read(); line++)
            {
                CheckSize(values += reader.FieldCount, place);
                rows.Add(
                    new RawRow(line, [.. Enumerable.Range(0, reader.FieldCount).Select(j => Text(reader.GetValue(j)))])
                );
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
