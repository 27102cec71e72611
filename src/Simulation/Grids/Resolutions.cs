using Sim.Simulation.Yaml;

namespace Sim.Simulation.Grids;

/// <summary>
/// Resolved values, kept for the later cells of a grid. One holds in every cell that has the same levels of the factors
/// that it used.
/// </summary>
internal sealed class Resolutions
{
    private readonly Dictionary<Node, List<ByLevels>> known = new(ReferenceEqualityComparer.Instance);

    public Resolution? Find(Node written, Coordinates cell)
    {
        foreach (ByLevels group in known.GetValueOrDefault(written) ?? [])
        {
            if (group.Values.TryGetValue(cell.KeyOver(group.Used.Contains), out Node? value))
            {
                return new Resolution(value, group.Used);
            }
        }
        return null;
    }

    public void Add(Node written, Coordinates cell, Resolution resolution)
    {
        known.TryAdd(written, []);
        ByLevels? group = known[written].Find(each => each.Used.SetEquals(resolution.Used));
        if (group is null)
        {
            group = new ByLevels(resolution.Used, []);
            known[written].Add(group);
        }
        group.Values[cell.KeyOver(group.Used.Contains)] = resolution.Value;
    }

    private sealed record ByLevels(HashSet<string> Used, Dictionary<string, Node> Values);
}

internal sealed record Resolution(Node Value, HashSet<string> Used);
