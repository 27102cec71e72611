using Sim.Models.Input;
using Sim.Simulation.Yaml;

namespace Sim.Simulation.Kinds;

/// <summary>A part that a study file chooses by name.</summary>
internal record Kind(string Id, string Help, IReadOnlyList<Key> Keys)
{
    /// <summary>Finds the kind that a mapping names, and checks the mapping's keys against that kind's and the shared ones.</summary>
    public static (T Kind, Section Options) Open<T>(Node node, IReadOnlyList<T> kinds, string what, params Key[] shared)
        where T : Kind
    {
        Node id = node["kind"]
            ?? throw node.Place.Fault(
                $"a {what} needs the key 'kind'. Valid: {string.Join(", ", kinds.Select(kind => kind.Id))}."
            );
        T found = kinds[Names.Find([.. kinds.Select(kind => kind.Id)], id.Text, id.Place, what)];
        return (found, new Section(node, [new("kind", ""), .. found.Keys, .. shared], $"the {what} '{found.Id}'"));
    }
}

/// <summary>A kind, with the way to build it from its options and what it is built for.</summary>
internal sealed record Kind<TContext, TPart>(
    string Id,
    string Help,
    IReadOnlyList<Key> Keys,
    Func<Section, TContext, TPart> Build
) : Kind(Id, Help, Keys);
