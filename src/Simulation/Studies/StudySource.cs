using Sim.Models.Files;
using Sim.Models.Input;
using Sim.Simulation.Kinds;
using Sim.Simulation.Store;
using Sim.Simulation.Yaml;

namespace Sim.Simulation.Studies;

/// <summary>A study as a tree, with what it extends merged in and the files that it names read, so that a run can keep all of it.</summary>
internal sealed record StudySource(string Id, MapNode Tree, string? PublishedValues)
{
    /// <param name="study">A study file, the id of a built-in study, or a run's folder or manifest.</param>
    public static StudySource Load(string study)
    {
        string folder =
            Path.GetFileName(study) == RunFolder.ManifestName ? Path.GetDirectoryName(Path.GetFullPath(study))! : study;
        if (study.Length == 0 || BuiltIn.Studies.Contains(study) || !RunFolder.Exists(folder))
        {
            return Load(Locate(study, null, new Place(study)), 0);
        }
        using RunFolder run = RunFolder.Open(folder);
        return run.SourceOf(run.Study);
    }

    public static SourceText Text(string study) => Locate(study, null, new Place(study)).Text;

    public StudySource WithSeed(long? seed) =>
        seed is long given ? this with { Tree = Tree.With("seed", Numbers.Whole(given)) } : this;

    private static StudySource Load(Located file, int depth)
    {
        Node root = YamlReader.Parse(file.Text);
        MapNode tree = root as MapNode ?? throw root.Expected("a mapping with keys such as 'population' and 'methods'");
        string? published = (tree["published"] as MapNode)?["file"] is Node name
            ? Locate(name.Text, file, name.Place).Text.Text
            : null;
        if (tree["methods"] is Node methods)
        {
            tree = tree.With(
                "methods",
                new ListNode([.. methods.Items.Select(method => WithScript(method, file))], methods.Place)
            );
        }
        string id = Path.GetFileNameWithoutExtension(file.Text.Start.File);
        if (tree["extends"] is not Node parent)
        {
            return new StudySource(id, tree, published);
        }
        StudySource basis =
            depth < 10
                ? Load(Locate(parent.Text, file, parent.Place), depth + 1)
                : throw parent.Place.Fault("the studies extend each other in a circle, or more than ten deep.");
        return new StudySource(id, Merge(basis.Tree, tree.Without("extends"), 0), published ?? basis.PublishedValues);
    }

    /// <summary>The script's text goes into the study, so that a run resumes without the file and notices when it changes.</summary>
    private static Node WithScript(Node method, Located file) =>
        method is MapNode options && options[ExternalKinds.Script] is Node name
            ? options.With(ExternalKinds.Code, Locate(name.Text, file, name.Place).Text.Text.Replace("$", "$$"))
            : method;

    /// <summary>The sections of a study are merged key by key, unless their kind changes. Anything deeper, and any list, is replaced.</summary>
    private static MapNode Merge(MapNode basis, MapNode changes, int depth) =>
        changes.Values.Aggregate(basis, (merged, entry) =>
            merged.With(
                entry.Key,
                depth == 0
                && merged[entry.Key] is MapNode old
                && entry.Value is MapNode given
                && (given["kind"] ?? old["kind"])?.Canonical == old["kind"]?.Canonical
                    ? Merge(old, given, 1)
                    : entry.Value
            )
        );

    /// <summary>A file beside the one that names it, or else a built-in one.</summary>
    private static Located Locate(string name, Located? from, Place place)
    {
        string path = Path.Combine(Path.GetDirectoryName(from?.Text.Start.File) ?? "", name);
        if (from?.IsBuiltIn != true && File.Exists(path))
        {
            return new Located(TextFile.Read(path), IsBuiltIn: false);
        }
        return new[] { name, name + ".yaml" }.FirstOrDefault(BuiltIn.Has) is string known
            ? new Located(BuiltIn.Read(known), IsBuiltIn: true)
            : throw place.Fault(
                $"there is no file '{path}', and nothing built in has that name. {Spelling.Advice(name, BuiltIn.Studies)}"
            );
    }

    private sealed record Located(SourceText Text, bool IsBuiltIn);
}
