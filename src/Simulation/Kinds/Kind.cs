using Sim.Models.Input;
using Sim.Simulation.Yaml;

namespace Sim.Simulation.Kinds;

/// <summary>A population, mechanism or method that a study file chooses by name.</summary>
internal record Kind(string Id, string Help, IReadOnlyList<Key> Keys)
{
    /// <summary>
    /// Finds the kind that a mapping names, and checks the mapping's keys against that kind's and the shared ones.
    /// </summary>
    public static (T Kind, Section Options) Open<T>(Node node, IReadOnlyList<T> kinds, string what, params Key[] shared)
        where T : Kind
    {
        string[] ids = [.. kinds.Select(kind => kind.Id)];
        Node id = node["kind"]
            ?? throw node.Place.Fault($"a {what} needs the key 'kind'. Valid: {string.Join(", ", ids)}.");
        T found = kinds[ids.Find(id.Text, id.Place, what)];
        Key[] keys = [new("kind", ""), .. found.Keys, .. shared];
        return (found, new Section(node, keys, $"the {what} '{found.Id}'"));
    }
}

/// <summary>A kind, with the way to build it from its options and what it is built for.</summary>
internal sealed record Kind<TContext, TBuilt>(
    string Id,
    string Help,
    IReadOnlyList<Key> Keys,
    Func<Section, TContext, TBuilt> Build
) : Kind(Id, Help, Keys);
