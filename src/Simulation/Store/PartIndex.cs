using System.Text.Json;
using System.Text.Json.Serialization;

namespace Sim.Simulation.Store;

/// <summary>What a part holds, kept in its Parquet footer so that resuming reads no rows.</summary>
/// <param name="Terms">The distinct lists of terms.</param>
/// <param name="Groups">One for each row group.</param>
/// <param name="Replaces">
/// The parts that this one was merged from. If a crash left them behind, they are ignored.
/// </param>
/// <param name="Program">The version of Sim that wrote the file. Null in format 1.</param>
/// <param name="Seed">The study's seed. Null in format 1.</param>
internal sealed record PartIndex(
    List<string[]> Terms,
    List<GroupIndex> Groups,
    string[] Replaces,
    string? Program = null,
    long? Seed = null
)
{
    public const string MetadataKey = "sim.index";

    [JsonIgnore]
    public long Fits => Groups.SelectMany(group => group.Blocks).Sum(block => (long)block.Count);

    public static PartIndex Parse(string json) =>
        JsonSerializer.Deserialize(json, StoreJson.Default.PartIndex) ?? throw new JsonException("The index is empty.");

    public string ToJson() => JsonSerializer.Serialize(this, StoreJson.Default.PartIndex);

    public void Add(Batch batch, Provenance provenance)
    {
        List<BlockIndex> blocks = [];
        foreach (Block block in batch.Blocks)
        {
            int terms = FindOrAddTerms([.. block.Terms.Select(term => term.Text)]);
            string? origin = provenance.OriginOf(batch.Cell.Key, block.Method);
            blocks.Add(new BlockIndex(block.Method, terms, BlockIndex.RunsOf(block.Fits), origin));
        }
        Groups.Add(new GroupIndex(batch.Cell.Key, [.. blocks]));
    }

    private int FindOrAddTerms(string[] terms)
    {
        int position = Terms.FindIndex(known => known.SequenceEqual(terms));
        if (position >= 0)
        {
            return position;
        }
        Terms.Add(terms);
        return Terms.Count - 1;
    }
}

/// <summary>A row group's cell, and its blocks in the order of their rows.</summary>
internal sealed record GroupIndex(string Cell, BlockIndex[] Blocks);
