using System.Text.Json;
using System.Text.Json.Nodes;
using Sim.Simulation.Grids;
using Sim.Simulation.Kinds;
using Sim.Simulation.Yaml;

namespace Sim.Simulation.Store;

/// <summary>What a run keeps of a method, so that later versions of Sim go on computing the same rows.</summary>
/// <param name="Id">Its name in the results.</param>
/// <param name="Kind">Its kind.</param>
/// <param name="Revision">That of its kind when its rows were begun; see <see cref="Corrections"/>.</param>
/// <param name="Pinned">Its kind's defaults at that time.</param>
internal sealed record MethodRecord(string Id, string Kind, int Revision, MapNode Pinned)
{
    public static MethodRecord Current(MethodRecipe method) =>
        new(method.Id, method.Kind, Corrections.RevisionOf(method.Kind), Defaults.Current(Recipes.KeysOf(method.Kind)));

    public static MethodRecord OfVersion1(MethodRecipe method) =>
        new(method.Id, method.Kind, Corrections.FirstRevision, Defaults.Original(Recipes.KeysOf(method.Kind)));

    public static MethodRecord Read(Node node)
    {
        Node Required(string key) => node[key] ?? throw new JsonException($"A method has no '{key}'.");
        MapNode defaults = Required("defaults") as MapNode ?? throw new JsonException("Defaults are not a mapping.");
        return new MethodRecord(
            Required("id").Text,
            Required("kind").Text,
            Required("revision").Whole(1, int.MaxValue),
            defaults
        );
    }

    /// <summary>
    /// The defaults that have changed since, with their old values. A key that is newer than the record gets the value
    /// that stands for its absence.
    /// </summary>
    public MapNode ChangedDefaults()
    {
        IReadOnlyList<Key> keys = Recipes.KeysOf(Kind);
        MapNode current = Defaults.Current(keys);
        MapNode kept = Defaults.Fill(Pinned, Defaults.Original(keys));
        return kept with
        {
            Values = [.. kept.Values.Where(entry => entry.Value.Canonical != current[entry.Key]?.Canonical)],
        };
    }

    public bool IsOf(MethodRecipe method) => method.Id == Id && method.Kind == Kind;

    /// <summary>
    /// With every set of options that the method has in some cell. The study holds any script already.
    /// </summary>
    public JsonObject ToJson(Grid grid)
    {
        IEnumerable<MapNode> written = grid
            .Cells.SelectMany(cell => cell.Methods)
            .Where(IsOf)
            .Select(method => method.Options)
            .DistinctBy(options => options.Canonical);
        IEnumerable<MapNode> resolved = written.Select(options =>
            Defaults.Fill(options.Without("kind", ExternalKinds.Code), Pinned)
        );
        return new JsonObject
        {
            ["id"] = Id,
            ["kind"] = Kind,
            ["revision"] = Revision,
            ["defaults"] = Pinned.ToJson(),
            ["options"] = new JsonArray([.. resolved.Select(options => options.ToJson())]),
        };
    }
}
