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

    public static IReadOnlyList<TableSource> Of(
        string path,
        IReadOnlyCollection<string> expectedNames,
        Encoding? encoding,
        Action<string> warn
    )
    {
        byte[] bytes = TextFile.ReadBytes(path, Limits.DataFileBytes);
        var place = new Place(path);
        bool isParquet = bytes.StartsWith(ParquetSignature);
        bool isWorkbook = bytes.StartsWith(ZipSignature) || bytes.StartsWith(OleSignature);
        if (encoding is not null && (isParquet || isWorkbook))
        {
            throw place.Fault("--encoding is only for text and SPSS files. Leave it out.");
        }
        if (isParquet)
        {
            return Guarded(place, "Parquet file", () => [new(Parquet(bytes, place)) { HasOnlyCases = true }]);
        }
        if (isWorkbook)
        {
            return Guarded(place, "Excel workbook", () => Sheets(bytes, place));
        }
        var decoder = new TextDecoder(place, "If that is wrong, name the encoding with --encoding.", warn)
        {
            Given = encoding,
            ExpectedNames = expectedNames,
        };
        if (SpssFile.Is(bytes))
        {
            return [Spss(bytes, place, decoder, warn)];
        }
        if (ForeignFormats.Advice(bytes) is string advice)
        {
            throw place.Fault(advice);
        }
        return Texts(new SourceText(decoder.Decode(bytes), place));
    }

    private static TableSource[] Texts(SourceText text) =>
        [
            .. DelimitedText.Separators.Select(mark => new TableSource(DelimitedText.Split(text, mark))
            {
                Separator = mark,
            }),
        ];

    private static TableSource Spss(byte[] bytes, Place place, TextDecoder decoder, Action<string> warn)
    {
        var file = new SpssFile(bytes, place);
        if (file.IsWeighted)
        {
            warn($"{place}: the file weights its cases, but Sim counts each case once.");
        }
        Encoding encoding = decoder.Given ?? file.DeclaredEncoding ?? decoder.Guess(file.ForeignText());
        return new TableSource(file.Rows(encoding).ToList()) { HasOnlyCases = true };
    }

    private static List<TableSource> Guarded(Place place, string kind, Func<List<TableSource>> read)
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
        Limits.CheckDataValues(reader.Metadata!.NumRows * names.Length, place);
        reader.DisposeAsync().AsTask().GetAwaiter().GetResult();
        var table = ParquetSerializer.DeserializeUntypedAsync(new MemoryStream(bytes)).GetAwaiter().GetResult();
        List<RawRow> rows = [RawRow.Of(0, names)];
        foreach ((int index, Dictionary<string, object> row) in table.Data.Index())
        {
            string[] cells =
            [
                .. names.Select(name => row.GetValueOrDefault(name) is object value ? CellText.Of(value) : "NA"),
            ];
            rows.Add(RawRow.Of(index + 1, cells));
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

    private static List<TableSource> Sheets(byte[] bytes, Place place)
    {
        if (bytes.StartsWith(ZipSignature))
        {
            CheckUnpackedSize(bytes, place);
        }
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        using IExcelDataReader reader = ExcelReaderFactory.CreateReader(new MemoryStream(bytes));
        List<TableSource> sheets = [];
        long values = 0;
        do
        {
            List<RawRow> rows = [];
            while (reader.Read())
            {
                values += reader.FieldCount;
                Limits.CheckDataValues(values, place);
                string[] cells = [.. Enumerable.Range(0, reader.FieldCount).Select(j => CellOf(reader, j))];
                rows.Add(RawRow.Of(rows.Count + 1, cells));
            }
            sheets.Add(new TableSource(rows.FindAll(row => !row.IsBlank)));
        } while (reader.NextResult());
        return sheets;
    }

    /// <summary>A format such as 00000 is how a workbook keeps the leading zeros of a number.</summary>
    private static string CellOf(IExcelDataReader reader, int column)
    {
        object? value = reader.GetValue(column);
        string text = CellText.Of(value);
        string format = reader.GetNumberFormatString(column) ?? "";
        bool isPadded = value is double && format.All(c => c == '0') && text.All(char.IsAsciiDigit);
        return isPadded ? text.PadLeft(format.Length, '0') : text;
    }
}
