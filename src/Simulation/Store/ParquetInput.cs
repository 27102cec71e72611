using System.Buffers;
using Parquet;
using Parquet.Schema;

namespace Sim.Simulation.Store;

/// <summary>Reads the columns that <see cref="ParquetOutput"/> wrote. It leaves the stream open.</summary>
internal sealed class ParquetInput(Stream stream) : IDisposable
{
    private readonly ParquetReader reader = ParquetReader.CreateAsync(stream).GetAwaiter().GetResult();

    public delegate void Consumer<T>(ReadOnlySpan<T> column);

    public int GroupCount => reader.RowGroupCount;

    public string Metadata(string key) => reader.CustomMetadata[key];

    /// <summary>The span lasts for the call. A column of nulls is not handed over at all.</summary>
    public void Read<T>(int group, string name, Consumer<T?> consume)
        where T : struct
    {
        using ParquetRowGroupReader rows = reader.OpenRowGroupReader(group);
        DataField field = reader.Schema.DataFields.First(field => field.Name == name);
        if (rows.GetStatistics(field)?.NullCount == rows.RowCount)
        {
            return;
        }
        int count = (int)rows.RowCount;
        T?[] values = ArrayPool<T?>.Shared.Rent(count);
        rows.ReadAsync<T>(field, values.AsMemory(0, count)).AsTask().GetAwaiter().GetResult();
        consume(values.AsSpan(0, count));
        ArrayPool<T?>.Shared.Return(values);
    }

    /// <summary>A whole column, for small tables.</summary>
    public T[] ReadAll<TStored, T>(int group, string name, Func<TStored?, T> convert)
        where TStored : struct
    {
        using ParquetRowGroupReader rows = reader.OpenRowGroupReader(group);
        var all = new T[rows.RowCount];
        Array.Fill(all, convert(null));
        Read<TStored>(group, name, values =>
        {
            for (int i = 0; i < values.Length; i++)
            {
                all[i] = convert(values[i]);
            }
        });
        return all;
    }

    public void Dispose() => reader.DisposeAsync().AsTask().GetAwaiter().GetResult();
}
