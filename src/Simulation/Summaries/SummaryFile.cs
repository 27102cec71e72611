using System.Text.Json;
using Parquet.Schema;
using Sim.Models.Input;
using Sim.Models.Syntax;
using Sim.Simulation.Files;
using Sim.Simulation.Grids;
using Sim.Simulation.Measures;
using Sim.Simulation.Store;

namespace Sim.Simulation.Summaries;

/// <summary>summary.parquet: a row for each cell, method, term and measure, with the notes in its footer.</summary>
internal static class SummaryFile
{
    public const string Name = "summary.parquet";

    private const string MetadataKey = "sim.summary";
    private const string ChecksumKey = "sim.checksum";
    private const int RowsInGroup = 20_000;

    public static void Write(string path, Summary summary, Grid grid) => DurableFile.Write(path, stream =>
        {
            DataField[] fields =
            [
                new DataField<string>("method"),
                new DataField<string>("term"),
                new DataField<string>("measure"),
                new DataField<double?>("value"),
                new DataField<double?>("mcse"),
                new DataField<int?>("used"),
                new DataField<string>("cell"),
            ];
            using var output = new ParquetOutput(stream, grid.Factors, fields, small: true);
            string notes = JsonSerializer.Serialize(summary.Notes, StoreJson.Default.SummaryNotes);
            output.SetMetadata((MetadataKey, notes), (ChecksumKey, Checksum(notes, summary.Cells)));
            foreach (
                (Cell Cell, SummaryRow Row)[] rows in grid
                    .Cells.SelectMany(cell => summary.Cells.GetValueOrDefault(cell.Key, []).Select(row => (cell, row)))
                    .Chunk(RowsInGroup)
            )
            {
                void Column<T>(Func<Cell, SummaryRow, T?> value)
                    where T : struct =>
                    output.Write<T>(values =>
                    {
                        for (int i = 0; i < values.Length; i++)
                        {
                            values[i] = value(rows[i].Cell, rows[i].Row);
                        }
                    });
                output.StartGroup([.. rows.CountBy(row => row.Cell.At).Select(cell => (cell.Key, cell.Value))]);
                Column((_, row) => ParquetOutput.Text(row.Method));
                Column((_, row) => ParquetOutput.Text(row.Term?.Text));
                Column((_, row) => ParquetOutput.Text(row.Measure));
                Column((_, row) => ParquetOutput.Number(row.Measured.Value));
                Column((_, row) => ParquetOutput.Number(row.Measured.Mcse));
                Column<int>((_, row) => row.Used);
                Column((cell, _) => ParquetOutput.Text(cell.Key));
            }
        });

    /// <summary>Null if the file is absent or damaged, or was made from another basis than the one wanted.</summary>
    public static Summary? Read(string path, string? basis)
    {
        try
        {
            using var stream = new FileStream(
                path,
                FileMode.Open,
                FileAccess.Read,
                FileShare.ReadWrite | FileShare.Delete
            );
            using var input = new ParquetInput(stream);
            SummaryNotes notes = JsonSerializer.Deserialize(
                input.Metadata(MetadataKey),
                StoreJson.Default.SummaryNotes
            )!;
            return
                (basis is null || basis == notes.Basis)
                && ReadRows(input) is var cells
                && Checksum(input.Metadata(MetadataKey), cells) == input.Metadata(ChecksumKey)
                ? new Summary(cells, notes)
                : null;
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            // Parquet.Net reports damage with exceptions of many types.
            return null;
        }
    }

    /// <summary>Parquet pages carry no checksum of their own, so a flipped bit would otherwise reach a table.</summary>
    private static string Checksum(string notes, Dictionary<string, List<SummaryRow>> cells)
    {
        static long Bits(double value) => double.IsFinite(value) ? BitConverter.DoubleToInt64Bits(value) : 0;
        static long Mixed(List<SummaryRow> rows) =>
            rows.Aggregate(0L, (sum, row) =>
                unchecked(
                    31 * sum
                    + Bits(row.Measured.Value)
                    + 3 * Bits(row.Measured.Mcse)
                    + 5 * row.Used
                    + $"{row.Method}{row.Term}{row.Measure}".Sum(c => c)
                )
            );
        return Digest.Of(
            [
                notes,
                .. cells
                    .Where(cell => cell.Value.Count > 0)
                    .Select(cell => $"{cell.Key}|{Numbers.Whole(Mixed(cell.Value))}")
                    .Order(StringComparer.Ordinal),
            ],
            16
        );
    }

    private static Dictionary<string, List<SummaryRow>> ReadRows(ParquetInput input)
    {
        Dictionary<string, List<SummaryRow>> cells = [];
        HashSet<string>.AlternateLookup<ReadOnlySpan<char>> known = new HashSet<string>(
            StringComparer.Ordinal
        ).GetAlternateLookup<ReadOnlySpan<char>>();
        string? Shared(ReadOnlyMemory<char>? text) =>
            text is { } some && (known.Add(some.Span) | known.TryGetValue(some.Span, out string? same)) ? same : null;
        Dictionary<string, Term> parsed = [];
        Term? TermOf(string? text)
        {
            if (text is not null && !parsed.ContainsKey(text))
            {
                parsed[text] = Term.Parse(text);
            }
            return text is null ? null : parsed[text];
        }
        for (int group = 0; group < input.GroupCount; group++)
        {
            string?[] Texts(string name) => input.ReadAll<ReadOnlyMemory<char>, string?>(group, name, Shared);
            double[] Numbers(string name) => input.ReadAll<double, double>(group, name, value => value ?? double.NaN);
            (string?[] keys, string?[] methods, string?[] terms, string?[] measures) = (
                Texts("cell"),
                Texts("method"),
                Texts("term"),
                Texts("measure")
            );
            (double[] values, double[] errors, int[] used) = (
                Numbers("value"),
                Numbers("mcse"),
                input.ReadAll<int, int>(group, "used", count => count ?? 0)
            );
            for (int i = 0; i < keys.Length; i++)
            {
                cells.TryAdd(keys[i] ?? "", []);
                cells[keys[i] ?? ""]
                    .Add(
                        new SummaryRow(
                            methods[i],
                            TermOf(terms[i]),
                            measures[i]!,
                            new Measured(values[i], errors[i]),
                            used[i]
                        )
                    );
            }
        }
        return cells;
    }
}
