using Sim.Models;
using Sim.Models.Input;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace Sim.Simulation.Yaml;

/// <summary>
/// Builds nodes from YamlDotNet's events, counting an alias at its full size so that none can blow up later.
/// </summary>
internal sealed class YamlReader
{
    private const char NoBreakSpace = '\u00A0';
    private const string MergeKey = "<<";

    /// <summary>Well above the limit on nesting, since brackets inside text are counted too.</summary>
    private const int MostOpenBrackets = 16 * Limits.Nesting;

    private readonly Parser parser;
    private readonly string file;
    private readonly Dictionary<AnchorName, (Node Value, int Size, int Depth)> anchors = [];
    private int nodes;
    private int deepest;

    private YamlReader(SourceText source)
    {
        parser = new Parser(new StringReader(source.Text.Replace(NoBreakSpace, ' ')));
        file = source.Start.File;
    }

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
            throw reader.SyntaxFault(error, source.Text);
        }
    }

    /// <summary>YamlDotNet's scanner takes quadratic time over a run of opening brackets.</summary>
    private static void RefuseDeepBrackets(SourceText source)
    {
        int open = 0;
        int line = 1;
        foreach (char c in source.Text)
        {
            switch (c)
            {
                case '[' or '{':
                    open++;
                    break;
                case ']' or '}':
                    open = Math.Max(0, open - 1);
                    break;
                case '\n':
                    line++;
                    break;
            }
            if (open > MostOpenBrackets)
            {
                throw TooDeep(source.Start with { Line = line });
            }
        }
    }

    private static InputException TooDeep(Place place) =>
        place.Fault($"the file is nested deeper than the limit of {Limits.Nesting}.");

    private InputException SyntaxFault(Exception error, string text)
    {
        int firstTabbed = Array.FindIndex(text.Split('\n'), line => line.TrimStart(' ').StartsWith('\t'));
        if (firstTabbed >= 0 && error.Message.Contains("tab", StringComparison.OrdinalIgnoreCase))
        {
            return new Place(file, firstTabbed + 1).Fault("this is not valid YAML. Indent with spaces, not tabs.");
        }
        long errorLine = (error as YamlException)?.Start.Line ?? parser.Current?.End.Line ?? 1;
        return new Place(file, (int)errorLine).Fault(
            $"this is not valid YAML. {error.Message} Check the indentation and the brackets, "
                + "and quote text that holds ': ' or starts with a symbol."
        );
    }

    private Node Document()
    {
        parser.Consume<StreamStart>();
        if (!parser.TryConsume<DocumentStart>(out _))
        {
            throw new Place(file).Fault("the file is empty.");
        }
        Node root = Value(0, "a study");
        parser.Consume<DocumentEnd>();
        if (parser.TryConsume<DocumentStart>(out DocumentStart? second))
        {
            throw At(second).Fault("a second YAML document starts here. A file holds one study.");
        }
        return root;
    }

    private Place At(ParsingEvent at) => new(file, (int)at.Start.Line);

    private Node Value(int depth, string name)
    {
        if (parser.TryConsume<AnchorAlias>(out AnchorAlias? alias))
        {
            return Aliased(alias, depth) with { Name = name };
        }
        NodeEvent start = parser.Consume<NodeEvent>();
        int nodesBefore = nodes;
        int deepestBefore = deepest;
        deepest = depth;
        int characters = (start as Scalar)?.Value.Length ?? 0;
        Count(1 + characters / Node.CharactersPerValue, depth, At(start));
        Node node = start switch
        {
            Scalar scalar => ScalarOf(scalar),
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

    private Node Aliased(AnchorAlias alias, int depth)
    {
        if (!anchors.TryGetValue(alias.Value, out var anchored))
        {
            throw At(alias)
                .Fault($"the alias *{alias.Value} has no anchor before it. Quote the text if it is not an alias.");
        }
        Count(anchored.Size, depth + anchored.Depth, At(alias));
        return anchored.Value;
    }

    private ScalarNode ScalarOf(Scalar scalar)
    {
        if (scalar is { Style: ScalarStyle.Plain, Value: "" or "~" or "null" })
        {
            return new ScalarNode(null, At(scalar));
        }

        // The text of a block starts on the line after its | or >.
        bool isBlock = scalar.Style is ScalarStyle.Literal or ScalarStyle.Folded;
        return new ScalarNode(scalar.Value, At(scalar).Down(isBlock ? 1 : 0));
    }

    private void Count(int size, int depth, Place place)
    {
        nodes += size;
        deepest = Math.Max(deepest, depth);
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
        string itemName = name.StartsWith('\'') ? $"an entry of {name}" : name;
        List<Node> items = [];
        while (!parser.TryConsume<SequenceEnd>(out _))
        {
            items.Add(Value(depth + 1, itemName));
        }
        return new ListNode(items, place);
    }

    private MapNode Map(int depth, Place place)
    {
        List<Entry> entries = [];
        List<Entry> merged = [];
        HashSet<string> keys = [];
        while (!parser.TryConsume<MappingEnd>(out _))
        {
            Node key = Value(depth + 1, "a key");
            Node value = Value(depth + 1, $"'{key.Text}'");
            if (key.Text == MergeKey)
            {
                merged.AddRange(value.Items.SelectMany(source => source.Entries));
                continue;
            }
            if (!keys.Add(key.Text))
            {
                throw key.Place.Fault($"the key '{key.Text}' is given twice. Keep one.");
            }
            entries.Add(new Entry(key.Text, key.Place, value));
        }

        // A key that is written out wins over a merged one, and an earlier merged one over a later.
        return new MapNode([.. entries.UnionBy(merged, entry => entry.Key)], place);
    }
}
