using System.Buffers;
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
        (this.factors, fields) = (factors, [.. factors.Select(FieldOf), .. own]);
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
        (group, column, rows) = (writer.CreateRowGroup(), 0, cells.Sum(cell => cell.Rows));
        foreach ((Factor factor, DataField field) in factors.Zip(fields))
        {
            Filler<T?> Repeated<T>(Func<Level, T> convert)
                where T : struct =>
                values =>
                {
                    foreach ((Coordinates at, int count) in cells)
                    {
                        values[..count].Fill(at[factor.Name] is Level level ? convert(level) : null);
                        values = values[count..];
                    }
                };
            switch (field)
            {
                case DataField<int?>:
                    Write(Repeated(level => (int)NumberOf(level)));
                    break;
                case DataField<double?>:
                    Write(Repeated(NumberOf));
                    break;
                default:
                    Write(Repeated(level => level.Name.AsMemory()));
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
        group!.WriteAsync<T>(fields[column++], values.AsMemory(0, rows)).GetAwaiter().GetResult();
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

    private static DataField FieldOf(Factor factor) =>
        factor.Levels.All(level => int.TryParse(level.Name, System.Globalization.CultureInfo.InvariantCulture, out _))
            ? new DataField<int?>(factor.Name)
        : factor.Levels.All(level => !double.IsNaN(NumberOf(level))) ? new DataField<double?>(factor.Name)
        : new DataField<string>(factor.Name);
}
