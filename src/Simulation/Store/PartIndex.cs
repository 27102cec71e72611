using System.Text.Json;

namespace Sim.Simulation.Store;

/// <summary>What a part holds, kept in its Parquet footer so that resuming reads no rows.</summary>
/// <param name="Terms">The distinct lists of terms.</param>
/// <param name="Groups">One for each row group.</param>
/// <param name="Replaces">
/// The parts that this one was merged from. If a crash left them behind, they are ignored.
/// </param>
internal sealed record PartIndex(List<string[]> Terms, List<GroupIndex> Groups, string[] Replaces)
{
    public const string MetadataKey = "sim.index";

    public static PartIndex Parse(string json) =>
        JsonSerializer.Deserialize(json, StoreJson.Default.PartIndex) ?? throw new JsonException("The index is empty.");

    public string ToJson() => JsonSerializer.Serialize(this, StoreJson.Default.PartIndex);

    public void Add(Batch batch)
    {
        List<BlockIndex> blocks = [];
        foreach (Block block in batch.Blocks)
        {
            int terms = FindOrAddTerms([.. block.Terms.Select(term => term.Text)]);
            blocks.Add(new BlockIndex(block.Method, terms, BlockIndex.RunsOf(block.Fits)));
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
