using Apache.Arrow;
using ParquetSharp.Arrow;

namespace Sim.Tests.Simulation.Store;

/// <summary>pandas and R's arrow read through Arrow's C++ library, which ParquetSharp wraps.</summary>
public class ArrowTests
{
    [Fact]
    public async Task ArrowReadsThePartsAndTheSummaryAsWeExportThem()
    {
        using var scratch = new Scratch();
        string run = scratch.Run(Scratch.SmallStudy, "run");
        List<Dictionary<string, object>> fits = [];
        foreach (string part in Directory.GetFiles(Path.Combine(run, "parts")))
        {
            fits.AddRange(await RowsOf(part));
        }

        HasRows(
            Scratch.Sim("export", run, "--replications").Csv,
            fits,
            "n",
            "missing",
            "replication",
            "method",
            "term",
            "estimate",
            "se",
            "status"
        );
        HasRows(
            Scratch.Sim("export", run, "--summary").Csv,
            await RowsOf(Path.Combine(run, "summary.parquet")),
            "n",
            "missing",
            "method",
            "term",
            "measure",
            "value",
            "mcse",
            "used"
        );
        Assert.IsType<int>(fits[0]["n"]);
        Assert.IsType<double>(fits[0]["missing"]);
    }

    private static void HasRows(
        List<Dictionary<string, string>> exported,
        List<Dictionary<string, object>> read,
        params string[] columns
    )
    {
        static string Plain(string text) => double.TryParse(text, out double number) ? $"{number}" : text;
        IEnumerable<string> Lines<T>(List<Dictionary<string, T>> rows) =>
            rows.Select(row => string.Join('|', columns.Select(column => Plain($"{row[column]}")))).Order();
        Assert.NotEmpty(exported);
        Assert.Empty(Lines(exported).Except(Lines(read)));
        Assert.InRange(read.Count, exported.Count, int.MaxValue);
    }

    private static async Task<List<Dictionary<string, object>>> RowsOf(string path)
    {
        using var file = new FileReader(path);
        using var batches = file.GetRecordBatchReader();
        List<Dictionary<string, object>> rows = [];
        while (await batches.ReadNextRecordBatchAsync() is RecordBatch batch)
        {
            using (batch)
            {
                IEnumerable<string> names = batch.Schema.FieldsList.Select(field => field.Name);
                rows.AddRange(
                    Enumerable
                        .Range(0, batch.Length)
                        .Select(i => names.ToDictionary(name => name, name => ValueOf(batch.Column(name), i)))
                );
            }
        }
        return rows;
    }

    private static object ValueOf(IArrowArray column, int row) =>
        column switch
        {
            Int32Array whole => whole.GetValue(row),
            Int64Array whole => whole.GetValue(row),
            DoubleArray numbers => numbers.GetValue(row),
            StringArray texts => texts.GetString(row),
            _ => throw new InvalidOperationException($"A column of the type {column.Data.DataType.Name}"),
        };
}
