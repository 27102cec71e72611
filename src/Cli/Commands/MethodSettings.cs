using Sim.Models.Input;
using Sim.Simulation.Kinds;
using Sim.Simulation.Yaml;

namespace Sim.Cli.Commands;

/// <summary>The values of <c>--set</c>: those for every method that has the key, and those for one method.</summary>
internal sealed class MethodSettings
{
    private readonly Dictionary<string, MapNode> own = [];

    /// <param name="settings">Each KEY=VALUE or METHOD.KEY=VALUE.</param>
    /// <param name="kinds">The chosen methods.</param>
    /// <param name="flags">What options of their own have set.</param>
    public MethodSettings(IEnumerable<string> settings, IReadOnlyList<Kind> kinds, MapNode flags)
    {
        Place place = flags.Place;
        Shared = flags;
        foreach (string setting in settings)
        {
            if (setting.Split('=', 2) is not [string key, string value])
            {
                throw place.Fault($"'{setting}' is not KEY=VALUE.");
            }
            if (key.Split('.', 2) is [string id, string inner] && kinds.Any(kind => kind.Id == id))
            {
                own[id] = Set(own.GetValueOrDefault(id) ?? MapNode.Empty(place), inner, value);
            }
            else
            {
                Shared = Set(Shared, key, value);
            }
        }

        // A section checks its keys as it is made.
        _ = new Section(
            Shared,
            [.. kinds.SelectMany(kind => kind.Keys)],
            string.Join(", ", kinds.Select(kind => kind.Id))
        );
    }

    public MapNode Shared { get; }

    public MapNode Of(Kind kind)
    {
        bool IsOwn(Entry entry) => kind.Keys.Any(key => key.Name == entry.Key);
        MapNode shared = Shared with { Values = [.. Shared.Values.Where(IsOwn)] };
        return own.TryGetValue(kind.Id, out MapNode? given) ? Defaults.Fill(given, shared) : shared;
    }

    /// <summary>A key with a dot is one inside another; any other key's value is a list if it has a comma.</summary>
    private static MapNode Set(MapNode map, string key, string value)
    {
        if (key.Split('.', 2) is [string outer, string inner])
        {
            MapNode nested = map[outer] as MapNode ?? MapNode.Empty(map.Place);
            return map.With(outer, nested.With(inner, value));
        }
        if (value.Contains(',') || value == "[]")
        {
            string[] items = value == "[]" ? [] : value.Trim('[', ']').Split(',');
            return map.With(key, new ListNode([.. items.Select(item => new ScalarNode(item, map.Place))], map.Place));
        }
        return map.With(key, value);
    }
}
