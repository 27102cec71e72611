using Sim.Models.Files;
using Sim.Models.Input;
using Sim.Simulation.Kinds;
using Sim.Simulation.Yaml;

namespace Sim.Simulation.Studies;

/// <summary>
/// A study as a tree, with what it extends merged in and the files that it names read, so that a run can keep all of
/// it.
/// </summary>
internal sealed record StudySource(string Id, MapNode Tree, string? PublishedValues)
{
    private const int MostAncestors = 10;

    /// <summary>Where a method has a <c>code</c> that the text of its <c>script</c> has replaced.</summary>
    public IReadOnlyList<Place> ReplacedCode { get; private init; } = [];

    /// <summary>What is doubtful in the data files that it names.</summary>
    public IReadOnlyList<string> DataWarnings { get; private init; } = [];

    /// <param name="study">A study file, or the id of a built-in study.</param>
    public static StudySource Load(string study) => Load(Locate(study, null, new Place(study)), 0);

    public static SourceText Text(string study) => Locate(study, null, new Place(study)).Text;

    public StudySource WithSeed(long? seed) =>
        seed is long given ? this with { Tree = Tree.With("seed", Numbers.Whole(given)) } : this;

    private static StudySource Load(Located file, int depth)
    {
        Node root = YamlReader.Parse(file.Text);
        MapNode tree = root as MapNode ?? throw root.Expected("a mapping with keys such as 'population' and 'methods'");
        string? published = PublishedValuesOf(tree, file);
        Place[]? replaced = tree["methods"]?.Items.Where(HasScriptAndCode).Select(method => method.Place).ToArray();
        if (tree["methods"] is Node methods)
        {
            Node[] withScripts = [.. methods.Items.Select(method => WithScript(method, file))];
            tree = tree.With("methods", new ListNode(withScripts, methods.Place));
        }
        List<string> warnings = [];
        tree = new DataEmbedding(Path.GetDirectoryName(file.Text.Start.File) ?? "", warnings.Add).In(tree);
        string id = Path.GetFileNameWithoutExtension(file.Text.Start.File);
        if (tree["extends"] is not Node parent)
        {
            return new StudySource(id, tree, published) { ReplacedCode = replaced ?? [], DataWarnings = warnings };
        }
        if (depth >= MostAncestors)
        {
            throw parent.Place.Fault("the studies extend each other in a circle, or more than ten deep.");
        }
        StudySource basis = Load(Locate(parent.Text, file, parent.Place), depth + 1);
        MapNode merged = Merge(basis.Tree, tree.Without("extends"));
        return new StudySource(id, merged, merged["published"] is null ? null : published ?? basis.PublishedValues)
        {
            ReplacedCode = replaced ?? basis.ReplacedCode,
            DataWarnings = [.. basis.DataWarnings, .. warnings],
        };
    }

    private static bool HasScriptAndCode(Node method) =>
        method is MapNode && method[ExternalKinds.Script] is not null && method[ExternalKinds.Code] is not null;

    private static string? PublishedValuesOf(MapNode tree, Located file) =>
        tree["published"] is MapNode published && published["file"] is Node name ? ReadNamed(name, file) : null;

    /// <summary>
    /// The script's text goes into the study, so that a run resumes without the file and notices when it changes.
    /// </summary>
    private static Node WithScript(Node method, Located file)
    {
        if (method is not MapNode options || options[ExternalKinds.Script] is not Node name)
        {
            return method;
        }
        string escaped = ReadNamed(name, file).Replace("$", "$$");
        return options.With(ExternalKinds.Code, escaped);
    }

    private static string ReadNamed(Node name, Located from) => Locate(name.Text, from, name.Place).Text.Text;

    /// <summary>
    /// The sections of a study are merged key by key, unless their kind changes. Anything deeper, and any list, is
    /// replaced.
    /// </summary>
    private static MapNode Merge(MapNode basis, MapNode changes)
    {
        MapNode merged = basis;
        foreach (Entry entry in changes.Values)
        {
            Node value = entry.Value;
            if (merged[entry.Key] is MapNode old && value is MapNode given && KeepsKind(old, given))
            {
                value = Override(old, given);
            }
            merged = merged.With(entry.Key, value);
        }
        return merged;
    }

    private static bool KeepsKind(MapNode old, MapNode given) =>
        given["kind"] is not Node kind || kind.Canonical == old["kind"]?.Canonical;

    private static MapNode Override(MapNode old, MapNode given) =>
        given.Values.Aggregate(old, (section, entry) => section.With(entry.Key, entry.Value));

    /// <summary>A file beside the one that names it, or else a built-in one.</summary>
    private static Located Locate(string name, Located? from, Place place)
    {
        string path = Path.Combine(Path.GetDirectoryName(from?.Text.Start.File) ?? "", name);
        if (from?.IsBuiltIn != true && File.Exists(path))
        {
            return new Located(TextFile.Read(path), IsBuiltIn: false);
        }
        string[] spellings = [name, name + BuiltIn.StudyExtension];
        if (spellings.FirstOrDefault(BuiltIn.Has) is string known)
        {
            return new Located(BuiltIn.Read(known), IsBuiltIn: true);
        }
        string advice = Spelling.Advice(name, BuiltIn.Studies);
        throw place.Fault($"there is no file '{path}', and nothing built in has that name. {advice}");
    }

    private sealed record Located(SourceText Text, bool IsBuiltIn);
}
