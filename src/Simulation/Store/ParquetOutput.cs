using System.Buffers;
using System.Globalization;
using System.IO.Compression;
using Parquet;
using Parquet.Schema;
using Sim.Models.Input;
using Sim.Simulation.Grids;

namespace Sim.Simulation.Store;

/// <summary>
/// Writes a Parquet file column by column, with the factors first as plain typed columns. NaN is written as null.
/// Parquet.Net has only asynchronous calls; they finish at once on a synchronous stream.
/// </summary>
internal sealed class ParquetOutput : IDisposable
{
    private readonly IReadOnlyList<Factor> factors;
    private readonly DataField[] fields;
    private readonly ParquetWriter writer;
    private ParquetRowGroupWriter? group;
    private int column;
    private int rows;

    public ParquetOutput(Stream stream, IReadOnlyList<Factor> factors, IEnumerable<DataField> own, bool small = false)
    {
        this.factors = factors;
        fields = [.. factors.Select(FieldOf), .. own];
        var options = new ParquetOptions
        {
            CompressionMethod = small ? CompressionMethod.Zstd : CompressionMethod.Snappy,
            CompressionLevel = small ? CompressionLevel.Optimal : CompressionLevel.Fastest,
        };
        foreach (DataField field in fields.Where(field => field is DataField<string>))
        {
            options.ColumnEncodingHints[field.Name] = EncodingHint.Dictionary;
        }
        writer = ParquetWriter.CreateAsync(new ParquetSchema(fields), stream, options).GetAwaiter().GetResult();
    }

    public delegate void Filler<T>(Span<T> column);

    public void SetMetadata(params (string Key, string Value)[] entries) =>
        writer.CustomMetadata = entries.ToDictionary();

    /// <summary>Starts a row group, whose rows belong to the given cells, so many each.</summary>
    public void StartGroup(IReadOnlyList<(Coordinates At, int Rows)> cells)
    {
        group?.Dispose();
        group = writer.CreateRowGroup();
        column = 0;
        rows = cells.Sum(cell => cell.Rows);
        foreach ((Factor factor, DataField field) in factors.Zip(fields))
        {
            switch (field)
            {
                case DataField<int?>:
                    WriteLevels(factor, cells, level => (int)NumberOf(level));
                    break;
                case DataField<double?>:
                    WriteLevels(factor, cells, NumberOf);
                    break;
                default:
                    WriteLevels(factor, cells, level => level.Name.AsMemory());
                    break;
            }
        }
    }

    /// <summary>The next column.</summary>
    public void Write<T>(Filler<T?> fill)
        where T : struct
    {
        T?[] values = ArrayPool<T?>.Shared.Rent(rows);
        fill(values.AsSpan(0, rows));
        DataField field = fields[column];
        column++;
        group!.WriteAsync<T>(field, values.AsMemory(0, rows)).GetAwaiter().GetResult();
        ArrayPool<T?>.Shared.Return(values);
    }

    public void Dispose()
    {
        group?.Dispose();
        writer.DisposeAsync().AsTask().GetAwaiter().GetResult();
    }

    public static double? Number(double value) => double.IsFinite(value) ? value : null;

    public static ReadOnlyMemory<char>? Text(string? value) => value?.AsMemory();

    private static double NumberOf(Level level) => Numbers.TryParse(level.Name, out double value) ? value : double.NaN;

    private static DataField FieldOf(Factor factor)
    {
        if (factor.Levels.All(level => int.TryParse(level.Name, CultureInfo.InvariantCulture, out _)))
        {
            return new DataField<int?>(factor.Name);
        }
        if (factor.Levels.All(level => !double.IsNaN(NumberOf(level))))
        {
            return new DataField<double?>(factor.Name);
        }
        return new DataField<string>(factor.Name);
    }

    private void WriteLevels<T>(Factor factor, IReadOnlyList<(Coordinates At, int Rows)> cells, Func<Level, T> convert)
        where T : struct
    {
        Write<T>(values =>
        {
            foreach ((Coordinates at, int count) in cells)
            {
                T? value = at[factor.Name] is Level level ? convert(level) : null;
                values[..count].Fill(value);
                values = values[count..];
            }
        });
    }
}
