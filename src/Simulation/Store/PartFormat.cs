using System.Text.Json;
using Parquet.Schema;
using Sim.Estimators.Fits;
using Sim.Simulation.Grids;

namespace Sim.Simulation.Store;

/// <summary>The columns of a part: a row for each replication, method and term. See docs/run-format.md.</summary>
internal static class PartFormat
{
    private static readonly (
        string Name,
        Func<Estimate, double> Get,
        Func<Estimate, double, Estimate> Set
    )[] NumberColumns =
    [
        ("estimate", e => e.Value, (e, x) => e with { Value = x }),
        ("se", e => e.Se, (e, x) => e with { Se = x }),
        ("df", e => e.Df, (e, x) => e with { Df = x }),
        ("lower", e => e.Lower, (e, x) => e with { Lower = x }),
        ("upper", e => e.Upper, (e, x) => e with { Upper = x }),
    ];

    private delegate void FitRows<T>(Span<T> rows, Block block, StoredFit stored);

    public static void Write(
        Stream stream,
        IReadOnlyList<Factor> factors,
        IEnumerable<Batch> batches,
        string[] replaces
    )
    {
        DataField[] fields =
        [
            new DataField<int?>("replication"),
            new DataField<string>("method"),
            new DataField<string>("term"),
            .. NumberColumns.Select(column => new DataField<double?>(column.Name)),
            new DataField<string>("status"),
            new DataField<string>("problems"),
            new DataField<string>("reason"),
        ];
        using var output = new ParquetOutput(stream, factors, fields);
        var index = new PartIndex([], [], replaces);
        foreach (Batch batch in batches)
        {
            index.Add(batch);
            output.StartGroup([(batch.Cell.At, batch.Rows)]);
            WriteBatch(output, batch);
        }
        output.SetMetadata((PartIndex.MetadataKey, index.ToJson()));
    }

    /// <summary>The index gives the method, replication and term of every row, so those columns are not read.</summary>
    public static List<Block> Read(ParquetInput input, PartIndex index, int group)
    {
        List<Block> blocks = [];
        foreach (BlockIndex block in index.Groups[group].Blocks)
        {
            TermList terms = TermList.Parse(index.Terms[block.Terms]);
            blocks.Add(
                new Block(
                    block.Method,
                    terms,
                    [.. block.Replications().Select(replication => new StoredFit(replication, new Fit(terms)))]
                )
            );
        }
        Fit[] fits = [.. blocks.SelectMany(block => block.Fits).Select(stored => stored.Fit)];
        foreach ((string name, _, Func<Estimate, double, Estimate> set) in NumberColumns)
        {
            input.Read<double>(group, name, values =>
            {
                int row = 0;
                foreach (Fit fit in fits)
                {
                    foreach (ref Estimate estimate in fit.Estimates.AsSpan())
                    {
                        estimate = values[row++] is double value ? set(estimate, value) : estimate;
                    }
                }
            });
        }
        void ReadText(string name, Func<Outcome, string, Outcome> set) =>
            input.Read<ReadOnlyMemory<char>>(group, name, values =>
            {
                for (int i = 0, row = 0; i < fits.Length; row += fits[i++].Estimates.Length)
                {
                    fits[i].Outcome = values[row] is ReadOnlyMemory<char> text
                        ? set(fits[i].Outcome, text.ToString())
                        : fits[i].Outcome;
                }
            });
        ReadText("problems", (outcome, text) =>
            outcome with
            {
                Problems = Enum.Parse<Problems>(text.Replace("_", ""), ignoreCase: true),
            }
        );
        ReadText("reason", (outcome, text) => outcome with { Reason = text });
        return blocks;
    }

    private static void WriteBatch(ParquetOutput output, Batch batch)
    {
        void Column<T>(FitRows<T?> fill)
            where T : struct =>
            output.Write<T>(values =>
            {
                foreach (Block block in batch.Blocks)
                {
                    foreach (StoredFit stored in block.Fits)
                    {
                        fill(values[..block.Terms.Count], block, stored);
                        values = values[block.Terms.Count..];
                    }
                }
            });
        void OfOutcome(Func<Outcome, string?> text) =>
            Column<ReadOnlyMemory<char>>((rows, _, stored) => rows.Fill(ParquetOutput.Text(text(stored.Fit.Outcome))));

        Column<int>((rows, _, stored) => rows.Fill(stored.Replication));
        Column<ReadOnlyMemory<char>>((rows, block, _) => rows.Fill(block.Method.AsMemory()));
        Column<ReadOnlyMemory<char>>(
            (rows, block, _) =>
            {
                for (int i = 0; i < rows.Length; i++)
                {
                    rows[i] = block.Terms[i].Text.AsMemory();
                }
            }
        );
        foreach ((_, Func<Estimate, double> get, _) in NumberColumns)
        {
            Column<double>(
                (rows, _, stored) =>
                {
                    for (int i = 0; i < rows.Length; i++)
                    {
                        rows[i] = ParquetOutput.Number(get(stored.Fit.Estimates[i]));
                    }
                }
            );
        }
        OfOutcome(outcome => outcome.Status);
        OfOutcome(outcome =>
            outcome.IsOk
                ? null
                : string.Join(
                    ',',
                    outcome.Problems.ToString().Split(", ").Select(JsonNamingPolicy.SnakeCaseLower.ConvertName)
                )
        );
        OfOutcome(outcome => outcome.Reason);
    }
}
