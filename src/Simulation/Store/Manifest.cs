using System.Reflection;
using System.Text.Json;
using System.Text.Json.Nodes;
using Sim.Models.Input;
using Sim.Simulation.Files;
using Sim.Simulation.Grids;
using Sim.Simulation.Yaml;

namespace Sim.Simulation.Store;

/// <summary>manifest.json: all that is needed to finish, replay or tabulate a run.</summary>
/// <param name="Id">The study's id.</param>
/// <param name="Studies">Each version of the study that was run here. The last is the current one.</param>
/// <param name="Requests">What was asked for, in order; see <see cref="RequestHistory"/>.</param>
/// <param name="Programs">The versions of Sim that have worked on it.</param>
internal sealed record Manifest(
    string Id,
    IReadOnlyList<MapNode> Studies,
    IReadOnlyList<Request> Requests,
    IReadOnlyList<string> Programs
)
{
    public const int FormatVersion = 2;

    public static string ProgramVersion { get; } =
        typeof(Manifest).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion;

    public int Version { get; init; } = FormatVersion;

    /// <summary>One for each method that was ever asked for.</summary>
    public IReadOnlyList<MethodRecord> Methods { get; init; } = [];

    /// <summary>The parts that the run had when it was migrated from format 1.</summary>
    public IReadOnlySet<string> Version1Parts { get; init; } = new HashSet<string>();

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

    public MethodRecord? RecordOf(MethodRecipe method) => Methods.FirstOrDefault(record => record.IsOf(method));

    /// <summary>With a study as the current one, and a request for it as the latest.</summary>
    public Manifest With(MapNode study, Request request)
    {
        bool isCurrent = Studies.Count > 0 && Studies[^1].ToJson()!.ToReadable() == study.ToJson()!.ToReadable();
        IReadOnlyList<MapNode> studies = isCurrent ? Studies : [.. Studies, study];
        Request latest = Furthest(request with { Study = studies.Count - 1 });
        return this with { Studies = studies, Requests = [.. Requests.Where(each => each.Key != latest.Key), latest] };
    }

    /// <summary>With the replications that a request's goal has reached. The request keeps its place.</summary>
    public Manifest WithProgress(Request request) =>
        this with
        {
            Requests = [.. Requests.Select(each => each.Key == request.Key ? Furthest(request) : each)],
        };

    /// <summary>With those of the records whose methods have none yet.</summary>
    public Manifest With(IEnumerable<MethodRecord> records) =>
        this with
        {
            Methods = [.. Methods.UnionBy(records, record => (record.Id, record.Kind))],
        };

    /// <summary>
    /// The grid, with the defaults that this run's methods began with written out where they have changed.
    /// </summary>
    public Grid Pin(Grid grid)
    {
        var changed = Methods
            .Select(record => (Record: record, Defaults: record.ChangedDefaults()))
            .Where(each => each.Defaults.Values.Count > 0)
            .ToList();
        MethodRecipe Pinned(MethodRecipe method)
        {
            MapNode? defaults = changed.Find(each => each.Record.IsOf(method)).Defaults;
            return defaults is null ? method : method with { Options = Defaults.Fill(method.Options, defaults) };
        }
        return changed.Count == 0
            ? grid
            : grid with
            {
                Cells = [.. grid.Cells.Select(cell => cell with { Methods = [.. cell.Methods.Select(Pinned)] })],
            };
    }

    public string ToJson(long seed, Grid grid) =>
        new JsonObject
        {
            ["format_version"] = FormatVersion,
            ["id"] = Id,
            ["seed"] = seed,
            ["program_versions"] = ToJson(Programs),
            ["requests"] = new JsonArray([.. Requests.Select(request => request.ToJson())]),
            ["methods"] = new JsonArray([.. Methods.Select(record => record.ToJson(grid))]),
            ["study"] = Studies[^1].ToJson(),
            ["earlier_studies"] = new JsonArray([.. Studies.SkipLast(1).Select(study => study.ToJson())]),
            ["version_1_parts"] = ToJson(Version1Parts.Order(StringComparer.Ordinal)),
        }.ToReadable();

    private static JsonArray ToJson(IEnumerable<string> texts) =>
        new([.. texts.Select(text => JsonValue.Create(text))]);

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
        string[] programs = [.. Required("program_versions").Items.Select(program => program.Text)];
        return new Manifest(Required("id").Text, studies, requests, programs)
        {
            Version = version,
            Methods = version == 1 ? [] : [.. Required("methods").Items.Select(MethodRecord.Read)],
            Version1Parts = (root["version_1_parts"]?.Items ?? []).Select(name => name.Text).ToHashSet(),
        };
    }

    private static MapNode AsStudy(Node node) =>
        node as MapNode ?? throw new JsonException("A study is not a mapping.");

    /// <summary>The request, with the most replications that it or a stored copy has reached in each cell.</summary>
    private Request Furthest(Request request)
    {
        Dictionary<string, int> reached = [];
        IEnumerable<Request> copies = Requests.Where(each => each.Key == request.Key).Append(request);
        foreach ((string cell, int replications) in copies.SelectMany(copy => copy.Reached))
        {
            reached[cell] = Math.Max(replications, reached.GetValueOrDefault(cell));
        }
        return request with { Reached = reached };
    }
}
