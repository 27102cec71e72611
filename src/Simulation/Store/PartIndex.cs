using System.Text.Json;
using System.Text.Json.Serialization;
using Sim.Simulation.Summaries;

namespace Sim.Simulation.Store;

/// <summary>What a part holds, kept in its Parquet footer so that resuming reads no rows.</summary>
/// <param name="Terms">The distinct lists of terms.</param>
/// <param name="Groups">One for each row group.</param>
/// <param name="Replaces">The parts that this one was merged from. If a crash left them behind, they are ignored.</param>
internal sealed record PartIndex(List<string[]> Terms, List<GroupIndex> Groups, string[] Replaces)
{
    public const string MetadataKey = "sim.index";

    public static PartIndex Parse(string json) =>
        JsonSerializer.Deserialize(json, StoreJson.Default.PartIndex) ?? throw new JsonException("The index is empty.");

    public string ToJson() => JsonSerializer.Serialize(this, StoreJson.Default.PartIndex);

    public void Add(Batch batch) =>
        Groups.Add(
            new GroupIndex(
                batch.Cell.Key,
                [
                    .. batch.Blocks.Select(block => new BlockIndex(
                        block.Method,
                        NumberOf([.. block.Terms.Select(term => term.Text)]),
                        BlockIndex.RunsOf(block.Fits)
                    )),
                ]
            )
        );

    private int NumberOf(IReadOnlyList<string> terms)
    {
        if (!Terms.Exists(known => known.SequenceEqual(terms)))
        {
            Terms.Add([.. terms]);
        }
        return Terms.FindIndex(known => known.SequenceEqual(terms));
    }
}

/// <summary>A row group's cell, and its blocks in the order of their rows.</summary>
internal sealed record GroupIndex(string Cell, BlockIndex[] Blocks);

/// <param name="Method">The method's id.</param>
/// <param name="Terms">Which list of terms each replication has a row for.</param>
/// <param name="Runs">The replications, as triples of first, count and step.</param>
internal sealed record BlockIndex(string Method, int Terms, int[] Runs)
{
    public static int[] RunsOf(List<StoredFit> fits)
    {
        List<int> runs = [];
        for (int start = 0, count; start < fits.Count; start += count)
        {
            int first = fits[start].Replication,
                step = start + 1 < fits.Count ? fits[start + 1].Replication - first : 1;
            for (count = 1; start + count < fits.Count && fits[start + count].Replication == first + count * step; )
            {
                count++;
            }
            runs.AddRange([first, count, step]);
        }
        return [.. runs];
    }

    public IEnumerable<int> Replications() =>
        Runs.Chunk(3).SelectMany(run => Enumerable.Range(0, run[1]).Select(i => run[0] + i * run[2]));
}

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    RespectRequiredConstructorParameters = true
)]
[JsonSerializable(typeof(PartIndex))]
[JsonSerializable(typeof(SummaryNotes))]
internal sealed partial class StoreJson : JsonSerializerContext;
