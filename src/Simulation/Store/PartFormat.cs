using System.Text.Json;
using Parquet.Schema;
using Sim.Estimators.Fits;
using Sim.Simulation.Grids;

namespace Sim.Simulation.Store;

/// <summary>The columns of a part: a row for each replication, method and term. See docs/run-format.md.</summary>
internal static class PartFormat
{
    private static readonly NumberColumn[] NumberColumns =
    [
        new("estimate", estimate => estimate.Value, (estimate, value) => estimate with { Value = value }),
        new("se", estimate => estimate.Se, (estimate, value) => estimate with { Se = value }),
        new("df", estimate => estimate.Df, (estimate, value) => estimate with { Df = value }),
        new("lower", estimate => estimate.Lower, (estimate, value) => estimate with { Lower = value }),
        new("upper", estimate => estimate.Upper, (estimate, value) => estimate with { Upper = value }),
    ];

    /// <summary>Fills one fit's rows of a column.</summary>
    private delegate void FitRows<T>(Span<T> rows, Block block, StoredFit stored);

    public static void Write(
        Stream stream,
        IReadOnlyList<Factor> factors,
        IEnumerable<Batch> batches,
        PartIndex index,
        Provenance provenance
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
        foreach (Batch batch in batches)
        {
            index.Add(batch, provenance);
            output.StartGroup([(batch.Cell.At, batch.Rows)]);
            WriteBatch(output, batch);
        }
        output.SetMetadata((PartIndex.MetadataKey, index.ToJson()));
    }

    /// <summary>The index gives the method, replication and term of every row, so those columns are not read.</summary>
    public static List<Block> Read(ParquetInput input, PartIndex index, int group)
    {
        List<Block> blocks = [.. index.Groups[group].Blocks.Select(block => BlankBlock(block, index))];
        Fit[] fits = [.. blocks.SelectMany(block => block.Fits).Select(stored => stored.Fit)];
        foreach (NumberColumn column in NumberColumns)
        {
            input.Read<double>(group, column.Name, values => SetNumbers(fits, values, column.Set));
        }
        input.Read<ReadOnlyMemory<char>>(group, "problems", texts => SetOutcomes(fits, texts, WithProblems));
        input.Read<ReadOnlyMemory<char>>(group, "reason", texts => SetOutcomes(fits, texts, WithReason));
        return blocks;
    }

    private static Block BlankBlock(BlockIndex block, PartIndex index)
    {
        TermList terms = TermList.Parse(index.Terms[block.Terms]);
        List<StoredFit> fits =
        [
            .. block.Replications().Select(replication => new StoredFit(replication, new Fit(terms))),
        ];
        return new Block(block.Method, terms, fits);
    }

    private static void SetNumbers(Fit[] fits, ReadOnlySpan<double?> values, Func<Estimate, double, Estimate> set)
    {
        int row = 0;
        foreach (Fit fit in fits)
        {
            foreach (ref Estimate estimate in fit.Estimates.AsSpan())
            {
                if (values[row] is double value)
                {
                    estimate = set(estimate, value);
                }
                row++;
            }
        }
    }

    /// <summary>All rows of a fit have the same outcome, so the first is read.</summary>
    private static void SetOutcomes(
        Fit[] fits,
        ReadOnlySpan<ReadOnlyMemory<char>?> texts,
        Func<Outcome, string, Outcome> set
    )
    {
        int row = 0;
        foreach (Fit fit in fits)
        {
            if (texts[row] is ReadOnlyMemory<char> text)
            {
                fit.Outcome = set(fit.Outcome, text.ToString());
            }
            row += fit.Estimates.Length;
        }
    }

    private static Outcome WithProblems(Outcome outcome, string text)
    {
        Problems problems = Enum.Parse<Problems>(text.Replace("_", ""), ignoreCase: true);
        return outcome with { Problems = problems };
    }

    private static Outcome WithReason(Outcome outcome, string text) => outcome with { Reason = text };

    private static string? ProblemsText(Outcome outcome)
    {
        if (outcome.IsOk)
        {
            return null;
        }
        string[] names = outcome.Problems.ToString().Split(", ");
        return string.Join(',', names.Select(JsonNamingPolicy.SnakeCaseLower.ConvertName));
    }

    private static void WriteBatch(ParquetOutput output, Batch batch)
    {
        WriteColumn<int>(output, batch, (rows, _, stored) => rows.Fill(stored.Replication));
        WriteColumn<ReadOnlyMemory<char>>(output, batch, (rows, block, _) => rows.Fill(block.Method.AsMemory()));
        WriteColumn<ReadOnlyMemory<char>>(output, batch, (rows, block, _) => FillTerms(rows, block.Terms));
        foreach (NumberColumn column in NumberColumns)
        {
            WriteColumn<double>(output, batch, (rows, _, stored) => FillNumbers(rows, stored.Fit, column.Get));
        }
        WriteOutcomes(output, batch, outcome => outcome.Status);
        WriteOutcomes(output, batch, ProblemsText);
        WriteOutcomes(output, batch, outcome => outcome.Reason);
    }

    private static void WriteColumn<T>(ParquetOutput output, Batch batch, FitRows<T?> fill)
        where T : struct
    {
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
    }

    private static void WriteOutcomes(ParquetOutput output, Batch batch, Func<Outcome, string?> text) =>
        WriteColumn<ReadOnlyMemory<char>>(output, batch, (rows, _, stored) =>
            rows.Fill(ParquetOutput.Text(text(stored.Fit.Outcome)))
        );

    private static void FillTerms(Span<ReadOnlyMemory<char>?> rows, TermList terms)
    {
        for (int i = 0; i < rows.Length; i++)
        {
            rows[i] = terms[i].Text.AsMemory();
        }
    }

    private static void FillNumbers(Span<double?> rows, Fit fit, Func<Estimate, double> get)
    {
        for (int i = 0; i < rows.Length; i++)
        {
            rows[i] = ParquetOutput.Number(get(fit.Estimates[i]));
        }
    }

    private sealed record NumberColumn(string Name, Func<Estimate, double> Get, Func<Estimate, double, Estimate> Set);
}
