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
            Node root = Node.FromJson(
                JsonNode.Parse(File.ReadAllText(path), documentOptions: new() { MaxDepth = ReadableJson.MaxDepth }),
                place
            );
            Node Required(string key) => root[key] ?? throw new JsonException($"It has no '{key}'.");
            if (Required("format_version").Whole(1, int.MaxValue) is > FormatVersion and int version)
            {
                throw place.Fault(
                    $"this run has format version {version}, and this program reads up to version {FormatVersion}. Install a newer Sim."
                );
            }
            MapNode[] studies =
            [
                .. (root["earlier_studies"]?.Items ?? [])
                    .Append(Required("study"))
                    .Select(study => study as MapNode ?? throw new JsonException("A study is not a mapping.")),
            ];
            Request[] requests = [.. Required("requests").Items.Select(Request.Read)];
            return Array.TrueForAll(requests, request => request.Study < studies.Length)
                ? new Manifest(
                    Required("id").Text,
                    studies,
                    requests,
                    [.. Required("program_versions").Items.Select(program => program.Text)]
                )
                : throw new JsonException("A request refers to a study that is not there.");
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
        IReadOnlyList<MapNode> studies =
            Studies.Count > 0 && Studies[^1].ToJson()!.ToReadable() == study.ToJson()!.ToReadable()
                ? Studies
                : [.. Studies, study];
        return (this with { Studies = studies }).With(request with { Study = studies.Count - 1 });
    }

    /// <summary>With a request, joined to the same one if that is there already.</summary>
    public Manifest With(Request request) =>
        this with
        {
            Requests =
            [
                .. Requests
                    .Append(request)
                    .GroupBy(each => each.Key)
                    .Select(same =>
                        same.First() with
                        {
                            Reached = same.SelectMany(each => each.Reached)
                                .GroupBy(cell => cell.Key)
                                .ToDictionary(cell => cell.Key, cell => cell.Max(count => count.Value)),
                        }
                    ),
            ],
        };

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
}
