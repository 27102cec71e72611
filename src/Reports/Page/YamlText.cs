using Sim.Models.Input;
using Sim.Simulation.Kinds;
using Sim.Simulation.Yaml;
using YamlDotNet.Serialization;

namespace Sim.Reports.Page;

/// <summary>A study's tree, written as YAML again.</summary>
internal static class YamlText
{
    public static string Of(Node tree)
    {
        ISerializer serializer = new SerializerBuilder().WithQuotingNecessaryStrings().Build();
        return serializer.Serialize(Plain(tree));
    }

    private static object? Plain(Node node) =>
        node switch
        {
            ListNode list => list.Values.Select(Plain).ToList(),
            MapNode map => PlainMap(map),
            _ => PlainScalar(node),
        };

    private static OrderedDictionary<string, object?> PlainMap(MapNode map) =>
        new(WithoutData(map).Values.Select(entry => KeyValuePair.Create(entry.Key, Plain(entry.Value))));

    /// <summary>A report is passed on, and the cases of a data file are not for everyone.</summary>
    private static MapNode WithoutData(MapNode map) => map[DataKeys.File] is null ? map : map.Without(DataKeys.Rows);

    /// <summary>A number stays text unless it would be written with the same digits.</summary>
    private static object? PlainScalar(Node node)
    {
        if (node.IsNull)
        {
            return null;
        }
        return Numbers.TryParse(node.Text, out double number) && Numbers.Exact(number) == node.Text
            ? number
            : node.Text;
    }
}
