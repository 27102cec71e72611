using Sim.Models.Input;
using Sim.Simulation.Yaml;

namespace Sim.Simulation.Conditions;

/// <summary>
/// What a study says to no effect, or to another effect than it seems. Each is said once, however many cells have it.
/// </summary>
internal sealed class Objections
{
    /// <summary>A null message marks what was found to be in order in some cell.</summary>
    private readonly OrderedDictionary<(Place Place, string Topic), string?> found = [];

    /// <summary>For what would give a wrong result.</summary>
    public Faults Refusals { get; } = new();

    public void Warn(Place place, string message) => Warn(place, topic: message, message);

    /// <summary>Keeps the first message on a topic, where the numbers in it differ from cell to cell.</summary>
    public void Warn(Place place, string topic, string message) => found.TryAdd((place, topic), message);

    /// <summary>Warns only if it is so in every cell, since one line often serves cells that differ.</summary>
    public void WarnIfAlways(bool isSo, Place place, string topic, string message)
    {
        if (isSo)
        {
            found.TryAdd((place, topic), message);
        }
        else
        {
            found[(place, topic)] = null;
        }
    }

    /// <summary>Warns of a key that departs from its default and has no effect in any cell.</summary>
    /// <param name="isIdle">Whether it has none in this cell.</param>
    /// <param name="options">The mapping that may hold the key.</param>
    /// <param name="key">The key.</param>
    /// <param name="reason">The words after "has no effect".</param>
    /// <param name="owner">Tells apart the mappings on one line.</param>
    public void Idle(bool isIdle, Section options, string key, string reason, string owner = "")
    {
        if (options.Changes(key))
        {
            string message = $"'{key}' has no effect {reason}. Remove it.";
            WarnIfAlways(isIdle, options.PlaceOf(key), $"{owner} {key} {reason}", message);
        }
    }

    public List<string> Warnings() =>
        [
            .. found
                .Where(pair => pair.Value is not null)
                .OrderBy(pair => pair.Key.Place.Line)
                .Select(pair => $"{pair.Key.Place}: {pair.Value}")
                .Distinct(),
        ];
}
