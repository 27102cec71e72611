using System.Text.Json;
using Parquet.Schema;
using Sim.Models.Input;
using Sim.Simulation.Files;
using Sim.Simulation.Grids;
using Sim.Simulation.Store;

namespace Sim.Simulation.Summaries;

/// <summary>summary.parquet: a row for each cell, method, term and measure, with the notes in its footer.</summary>
internal static class SummaryFile
{
    private const string MetadataKey = "sim.summary";
    private const string ChecksumKey = "sim.checksum";
    private const int ChecksumDigits = 16;
    private const int RowsInGroup = 20_000;

    public static void Write(string path, Summary summary, Grid grid) =>
        DurableFile.Write(path, stream => Write(stream, summary, grid));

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
            string json = input.Metadata(MetadataKey);
            SummaryNotes notes = JsonSerializer.Deserialize(json, SummaryJson.Default.SummaryNotes)!;
            if (basis is not null && basis != notes.Basis)
            {
                return null;
            }
            Dictionary<string, List<SummaryRow>> cells = SummaryRowReader.Read(input);
            return Checksum(json, cells) == input.Metadata(ChecksumKey) ? new Summary(cells, notes) : null;
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            // Parquet.Net reports damage with exceptions of many types.
            return null;
        }
    }

    private static void Write(Stream stream, Summary summary, Grid grid)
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
        string notes = JsonSerializer.Serialize(summary.Notes, SummaryJson.Default.SummaryNotes);
        output.SetMetadata((MetadataKey, notes), (ChecksumKey, Checksum(notes, summary.Cells)));
        var rows = grid.Cells.SelectMany(cell =>
            summary.Cells.GetValueOrDefault(cell.Key, []).Select(row => (cell, row))
        );
        foreach ((Cell, SummaryRow)[] group in rows.Chunk(RowsInGroup))
        {
            WriteGroup(output, group);
        }
    }

    private static void WriteGroup(ParquetOutput output, (Cell Cell, SummaryRow Row)[] rows)
    {
        void Column<T>(Func<Cell, SummaryRow, T?> value)
            where T : struct
        {
            output.Write<T>(values =>
            {
                for (int i = 0; i < values.Length; i++)
                {
                    values[i] = value(rows[i].Cell, rows[i].Row);
                }
            });
        }

        output.StartGroup([.. rows.CountBy(row => row.Cell.At).Select(cell => (cell.Key, cell.Value))]);
        Column((_, row) => ParquetOutput.Text(row.Method));
        Column((_, row) => ParquetOutput.Text(row.Term?.Text));
        Column((_, row) => ParquetOutput.Text(row.Measure));
        Column((_, row) => ParquetOutput.Number(row.Measured.Value));
        Column((_, row) => ParquetOutput.Number(row.Measured.Mcse));
        Column<int>((_, row) => row.Used);
        Column((cell, _) => ParquetOutput.Text(cell.Key));
    }

    /// <summary>Parquet pages carry no checksum of their own, so a flipped bit would otherwise reach a table.</summary>
    private static string Checksum(string notes, Dictionary<string, List<SummaryRow>> cells)
    {
        IEnumerable<string> hashes = cells
            .Where(cell => cell.Value.Count > 0)
            .Select(cell => $"{cell.Key}|{Numbers.Whole(HashOf(cell.Value))}");
        return Digest.Of([notes, .. hashes.Order(StringComparer.Ordinal)], ChecksumDigits);
    }

    /// <summary>
    /// A polynomial hash. Its weights are odd, so that no bit is lost, and belong to the stored format.
    /// </summary>
    private static long HashOf(List<SummaryRow> rows)
    {
        const long Multiplier = 31;
        const long McseWeight = 3;
        const int UsedWeight = 5;
        long hash = 0;
        foreach (SummaryRow row in rows)
        {
            int characters = $"{row.Method}{row.Term}{row.Measure}".Sum(c => c);
            unchecked
            {
                long numbers = Bits(row.Measured.Value) + McseWeight * Bits(row.Measured.Mcse) + UsedWeight * row.Used;
                hash = Multiplier * hash + numbers + characters;
            }
        }
        return hash;
    }

    private static long Bits(double value) => double.IsFinite(value) ? BitConverter.DoubleToInt64Bits(value) : 0;
}
