using System.Reflection;
using System.Text.Json;
using System.Text.Json.Nodes;
using Sim.Models.Input;
using Sim.Simulation.Files;
using Sim.Simulation.Yaml;

namespace Sim.Simulation.Store;

/// <summary>manifest.json: all that is needed to finish, replay or tabulate a run.</summary>
/// <param name="Id">The study's id.</param>
/// <param name="Studies">Each version of the study that was run here. The last is the current one.</param>
/// <param name="Requests">What was asked for. The run is finished when all of it is stored.</param>
/// <param name="Programs">The versions of Sim that have worked on it.</param>
internal sealed record Manifest(
    string Id,
    IReadOnlyList<MapNode> Studies,
    IReadOnlyList<Request> Requests,
    IReadOnlyList<string> Programs
)
{
    public const int FormatVersion = 1;

    public static string ProgramVersion { get; } =
        typeof(Manifest).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion;

    public static Manifest Read(string path)
    {
        var place = new Place(path);
        try
        {
            var options = new JsonDocumentOptions { MaxDepth = ReadableJson.MaxDepth };
            JsonNode? json = JsonNode.Parse(File.ReadAllText(path), documentOptions: options);
            return Read(Node.FromJson(json, place));
        }
        catch (Exception error) when (error is JsonException or ArgumentException)
        {
            throw place.Fault(
                $"the manifest is damaged. {error.Message} Restore it from a copy, or run the study into a new folder."
            );
        }
    }

    /// <summary>With a study as the current one, and a request for it.</summary>
    public Manifest With(MapNode study, Request request)
    {
        bool isCurrent = Studies.Count > 0 && Studies[^1].ToJson()!.ToReadable() == study.ToJson()!.ToReadable();
        Manifest withStudy = isCurrent ? this : this with { Studies = [.. Studies, study] };
        return withStudy.With(request with { Study = withStudy.Studies.Count - 1 });
    }

    /// <summary>With a request, joined to the same one if that is there already.</summary>
    public Manifest With(Request request)
    {
        Request[] requests = [.. Requests.Append(request).GroupBy(each => each.Key).Select(Furthest)];
        return this with { Requests = requests };
    }

    public string ToJson(long seed) =>
        new JsonObject
        {
            ["format_version"] = FormatVersion,
            ["id"] = Id,
            ["seed"] = seed,
            ["program_versions"] = new JsonArray([.. Programs.Select(program => JsonValue.Create(program))]),
            ["requests"] = new JsonArray([.. Requests.Select(request => request.ToJson())]),
            ["study"] = Studies[^1].ToJson(),
            ["earlier_studies"] = new JsonArray([.. Studies.SkipLast(1).Select(study => study.ToJson())]),
        }.ToReadable();

    private static Manifest Read(Node root)
    {
        Node Required(string key) => root[key] ?? throw new JsonException($"It has no '{key}'.");

        int version = Required("format_version").Whole(1, int.MaxValue);
        if (version > FormatVersion)
        {
            throw root.Place.Fault(
                $"this run has format version {version}, and this program reads up to version {FormatVersion}. "
                    + "Install a newer Sim."
            );
        }
        IReadOnlyList<Node> earlier = root["earlier_studies"]?.Items ?? [];
        MapNode[] studies = [.. earlier.Append(Required("study")).Select(AsStudy)];
        Request[] requests = [.. Required("requests").Items.Select(Request.Read)];
        if (Array.Exists(requests, request => request.Study >= studies.Length))
        {
            throw new JsonException("A request refers to a study that is not there.");
        }
        string id = Required("id").Text;
        string[] programs = [.. Required("program_versions").Items.Select(program => program.Text)];
        return new Manifest(id, studies, requests, programs);
    }

    private static MapNode AsStudy(Node node) =>
        node as MapNode ?? throw new JsonException("A study is not a mapping.");

    /// <summary>Copies of one request as one, with the most replications that any has reached in each cell.</summary>
    private static Request Furthest(IEnumerable<Request> copies)
    {
        Dictionary<string, int> reached = [];
        foreach ((string cell, int replications) in copies.SelectMany(copy => copy.Reached))
        {
            reached[cell] = Math.Max(replications, reached.GetValueOrDefault(cell));
        }
        return copies.First() with { Reached = reached };
    }
}
