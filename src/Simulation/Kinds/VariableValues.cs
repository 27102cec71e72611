using Sim.Simulation.Yaml;

namespace Sim.Simulation.Kinds;

internal static class VariableValues
{
    /// <summary>A number for each variable, from one number, a list, or a mapping from variables to numbers.</summary>
    public static double[] Read(
        Section options,
        string key,
        IReadOnlyList<string> variables,
        double least = double.MinValue,
        double most = double.MaxValue
    )
    {
        Node node = options.Value(key);
        if (node is ListNode list)
        {
            if (list.Values.Count != variables.Count)
            {
                throw list.Expected($"one number, or {variables.Count} of them");
            }
            return [.. list.Values.Select(item => item.Number(least, most))];
        }
        var values = new double[variables.Count];
        Array.Fill(values, (node is ScalarNode ? node : options.DefaultOf(key)).Number(least, most));
        if (node is MapNode map)
        {
            foreach (Entry entry in map.Values)
            {
                foreach (int j in entry.KeyNode.PositionsIn(variables))
                {
                    values[j] = entry.Value.Number(least, most);
                }
            }
        }
        return values;
    }
}
