using Sim.Models;
using Sim.Models.Input;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace Sim.Simulation.Yaml;

/// <summary>Builds nodes from YamlDotNet's events, counting an alias at its full size so that none can blow up later.</summary>
internal sealed class YamlReader
{
    private readonly Parser parser;
    private readonly string file;
    private readonly Dictionary<AnchorName, (Node Value, int Size, int Depth)> anchors = [];
    private int nodes;
    private int deepest;

    private YamlReader(SourceText source) =>
        (parser, file) = (new Parser(new StringReader(source.Text.Replace('\u00A0', ' '))), source.Start.File);

    public static Node Parse(SourceText source)
    {
        var reader = new YamlReader(source);
        try
        {
            RefuseDeepBrackets(source);
            return reader.Document();
        }
        catch (Exception error) when (error is YamlException or InvalidOperationException or ArgumentException)
        {
            int tabbed = 1 + Array.FindIndex(source.Text.Split('\n'), text => text.TrimStart(' ').StartsWith('\t'));
            throw tabbed > 0 && error.Message.Contains("tab", StringComparison.OrdinalIgnoreCase)
                ? new Place(reader.file, tabbed).Fault("this is not valid YAML. Indent with spaces, not tabs.")
                : new Place(
                    reader.file,
                    (int)((error as YamlException)?.Start.Line ?? reader.parser.Current?.End.Line ?? 1)
                ).Fault(
                    $"this is not valid YAML. {error.Message} Check the indentation and the brackets, and quote text that holds ': ' or starts with a symbol."
                );
        }
    }

    /// <summary>YamlDotNet's scanner takes quadratic time over a run of opening brackets.</summary>
    private static void RefuseDeepBrackets(SourceText source)
    {
        int open = 0,
            line = 1;
        foreach (char c in source.Text)
        {
            (open, line) = (
                Math.Max(
                    0,
                    open
                        + (
                            c is '[' or '{' ? 1
                            : c is ']' or '}' ? -1
                            : 0
                        )
                ),
                line + (c == '\n' ? 1 : 0)
            );
            if (open > 16 * Limits.Nesting)
            {
                throw TooDeep(source.Start with { Line = line });
            }
        }
    }

    private static InputException TooDeep(Place place) =>
        place.Fault($"the file is nested deeper than the limit of {Limits.Nesting}.");

    private Node Document()
    {
        parser.Consume<StreamStart>();
        if (!parser.TryConsume<DocumentStart>(out _))
        {
            throw new Place(file).Fault("the file is empty.");
        }
        Node root = Value(0, "a study");
        parser.Consume<DocumentEnd>();
        return parser.TryConsume<DocumentStart>(out DocumentStart? second)
            ? throw At(second).Fault("a second YAML document starts here. A file holds one study.")
            : root;
    }

    private Place At(ParsingEvent at) => new(file, (int)at.Start.Line);

    private Node Value(int depth, string name)
    {
        if (parser.TryConsume<AnchorAlias>(out AnchorAlias? alias))
        {
            (Node value, int size, int height) = anchors.TryGetValue(alias.Value, out var anchored)
                ? anchored
                : throw At(alias)
                    .Fault($"the alias *{alias.Value} has no anchor before it. Quote the text if it is not an alias.");
            Count(size, depth + height, At(alias));
            return value with { Name = name };
        }
        NodeEvent start = parser.Consume<NodeEvent>();
        (int nodesBefore, int deepestBefore, deepest) = (nodes, deepest, depth);
        Count(1 + ((start as Scalar)?.Value.Length ?? 0) / 100, depth, At(start));
        Node node = start switch
        {
            Scalar { Style: ScalarStyle.Plain, Value: "" or "~" or "null" } => new ScalarNode(null, At(start)),
            Scalar scalar => new ScalarNode(
                scalar.Value,
                At(start).Down(scalar.Style is ScalarStyle.Literal or ScalarStyle.Folded ? 1 : 0)
            ),
            SequenceStart => List(depth, name, At(start)),
            _ => Map(depth, At(start)),
        };
        if (!start.Anchor.IsEmpty)
        {
            anchors[start.Anchor] = (node, nodes - nodesBefore, deepest - depth);
        }
        deepest = Math.Max(deepest, deepestBefore);
        return node with { Name = name };
    }

    private void Count(int size, int depth, Place place)
    {
        (nodes, deepest) = (nodes + size, Math.Max(deepest, depth));
        if (depth > Limits.Nesting)
        {
            throw TooDeep(place);
        }
        if (nodes > Limits.StudyNodes)
        {
            throw place.Fault(
                $"with its aliases written out, the file has more values than the limit of {Limits.StudyNodes}."
            );
        }
    }

    private ListNode List(int depth, string name, Place place)
    {
        List<Node> items = [];
        while (!parser.TryConsume<SequenceEnd>(out _))
        {
            items.Add(Value(depth + 1, name.StartsWith('\'') ? $"an entry of {name}" : name));
        }
        return new ListNode(items, place);
    }

    private MapNode Map(int depth, Place place)
    {
        List<Entry> entries = [],
            merged = [];
        HashSet<string> keys = [];
        while (!parser.TryConsume<MappingEnd>(out _))
        {
            Node key = Value(depth + 1, "a key");
            Node value = Value(depth + 1, $"'{key.Text}'");
            if (key.Text == "<<")
            {
                merged.AddRange(value.Items.SelectMany(source => source.Entries));
                continue;
            }
            entries.Add(
                keys.Add(key.Text)
                    ? new Entry(key.Text, key.Place, value)
                    : throw key.Place.Fault($"the key '{key.Text}' is given twice. Keep one.")
            );
        }
        return new MapNode([.. entries, .. merged.Where(entry => keys.Add(entry.Key))], place);
    }
}
