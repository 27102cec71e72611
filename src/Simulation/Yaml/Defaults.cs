using Sim.Models.Input;
using Sim.Simulation.Files;

namespace Sim.Simulation.Yaml;

/// <summary>Writes the defaults of some keys into a mapping, or takes them out of it.</summary>
internal static class Defaults
{
    /// <summary>Those of this version of Sim, for each key that has a constant one.</summary>
    public static MapNode Current(IEnumerable<Key> keys) => Collect(keys, CurrentOf);

    /// <summary>Those of run format 1.</summary>
    public static MapNode Original(IEnumerable<Key> keys) => Collect(keys, OriginalOf);

    /// <summary>What is written, and the defaults for the rest.</summary>
    public static MapNode Fill(MapNode written, MapNode defaults)
    {
        foreach ((string key, _, Node value) in defaults.Values)
        {
            if (written[key] is null)
            {
                written = written.With(key, value);
            }
            else if (written[key] is MapNode inner && value is MapNode innerDefaults)
            {
                written = written.With(key, Fill(inner, innerDefaults));
            }
        }
        return written;
    }

    /// <summary>
    /// One form for all ways of writing the same options. It leaves out what run format 1 took by default, so it stays
    /// the same when keys are added or defaults change.
    /// </summary>
    public static MapNode Essence(MapNode written, IEnumerable<Key> keys)
    {
        foreach (Key key in keys)
        {
            Node? value = written[key.Name] ?? ScalarOf(CurrentOf(key), written.Place);
            written = written.Without(key.Name).With(key.Name, value is null ? null : Essence(value, key));
        }
        return written;
    }

    private static Node? Essence(Node value, Key key)
    {
        if (key.IsVerbatim)
        {
            return Verbatim(value);
        }
        if (key.Keys is not null)
        {
            return EssenceOfEach(value, key.Keys);
        }
        if (key.TakesSeveral)
        {
            return key.Choices!.Except(value.Items.Select(item => item.Canonical)).Any() ? value : null;
        }
        string? original = OriginalOf(key);
        return original is not null && Spelled(value, original) == ScalarNode.CanonicalOf(original) ? null : value;
    }

    private static Node? EssenceOfEach(Node value, IReadOnlyList<Key> keys)
    {
        if (value is ListNode list)
        {
            return list with { Values = [.. list.Values.Select(item => EssenceOfEach(item, keys) ?? item)] };
        }
        if (value is not MapNode map)
        {
            return value;
        }
        MapNode essence = Essence(map, keys);
        return essence.Values.Count > 0 ? essence : null;
    }

    /// <summary>As JSON, whose quotes and escapes keep every character from being normalised away.</summary>
    private static Node Verbatim(Node value) =>
        value switch
        {
            MapNode map => map with
            {
                Values = [.. map.Values.Select(entry => entry with { Value = Verbatim(entry.Value) })],
            },
            ListNode { Values: [Node only] } => Verbatim(only),
            ListNode list => list with { Values = [.. list.Values.Select(Verbatim)] },
            _ => new ScalarNode(value.ToJson()?.ToReadable(), value.Place),
        };

    /// <summary>A flag has several spellings.</summary>
    private static string Spelled(Node value, string original)
    {
        bool isFlag = original is "true" or "false";
        return value.Canonical.ToUpperInvariant() switch
        {
            "TRUE" or "YES" when isFlag => "true",
            "FALSE" or "NO" when isFlag => "false",
            _ => value.Canonical,
        };
    }

    private static string? CurrentOf(Key key) => key.Default ?? (key.TakesSeveral ? null : key.Choices?[0]);

    private static string? OriginalOf(Key key) => key.Original ?? CurrentOf(key);

    private static ScalarNode? ScalarOf(string? text, Place place) => text is null ? null : new(text, place);

    private static MapNode Collect(IEnumerable<Key> keys, Func<Key, string?> defaultOf)
    {
        MapNode defaults = MapNode.Empty(new Place("the defaults"));
        foreach (Key key in keys)
        {
            MapNode? inner = key.Keys is null ? null : Collect(key.Keys, defaultOf);
            defaults =
                inner?.Values.Count > 0 ? defaults.With(key.Name, inner) : defaults.With(key.Name, defaultOf(key));
        }
        return defaults;
    }
}
