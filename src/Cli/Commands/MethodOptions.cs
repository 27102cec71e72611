using System.CommandLine;
using Sim.Cli.Shell;
using Sim.Estimators.Analyses;
using Sim.Models.Input;
using Sim.Numerics;
using Sim.Simulation.Kinds;
using Sim.Simulation.Yaml;

namespace Sim.Cli.Commands;

/// <summary>The options that choose and set methods for a user's data.</summary>
internal sealed class MethodOptions
{
    private const int MostImputations = 100_000;
    private const long DefaultSeed = 1;

    private readonly Option<string[]> methods = Options
        .Repeated("--method", "ID", "A method, or several with commas between them. See 'sim list'.", "--methods")
        .Needed();
    private readonly Option<int?> imputations = Options.Whole(
        "--imputations",
        "Completed data sets, for an imputation method. Default: 20.",
        2,
        MostImputations
    );
    private readonly Option<long?> seed = Options.Seed($"The seed of an imputation method. Default: {DefaultSeed}.");
    private readonly Option<string?> covariate = Options.Text(
        "--covariate",
        "NAME",
        "A complete variable for the two-way methods and mni."
    );
    private readonly Option<string[]> settings = Options.Repeated(
        "--set",
        "KEY=VALUE",
        "An option of a method, as in sweeps=20 or em.tolerance=1e-6. See 'sim list METHOD'."
    );

    public System.CommandLine.Symbol[] Symbols => [methods, imputations, seed, covariate, settings];

    public string? Covariate(ParseResult parsed) =>
        parsed.GetValue(covariate) is string name ? Names.Plain(name) : null;

    /// <summary>What is doubtful about the scales, for these methods and settings.</summary>
    public IEnumerable<string> WarningsOfScales(ParseResult parsed, Sample sample)
    {
        (double, double)? scores = ImputationKinds.RangeOf(ReadSettings(parsed)["scores"]);
        return ScaleWarnings.Of(sample, scores, deletesCases: parsed.List(methods)!.Contains("listwise"));
    }

    /// <summary>A setting goes to each method that has it, and must suit at least one.</summary>
    public List<ChosenMethod> Read(ParseResult parsed, Analysis analysis)
    {
        MapNode given = ReadSettings(parsed);
        Kind<Analysis, IMethod>[] kinds = [.. parsed.List(methods)!.Select(KindOf)];
        RefuseUnknownKeys(given, kinds);
        given = given.With("imputations", parsed.GetValue(imputations) is int count ? Numbers.Whole(count) : null);

        List<ChosenMethod> chosen = [];
        foreach (Kind<Analysis, IMethod> kind in kinds)
        {
            IMethod method = kind.Build(SettingsOf(kind, given), analysis);
            RandomStream random = StreamAddress.Of($"fit|{kind.Id}").Open(parsed.GetValue(seed) ?? DefaultSeed);
            chosen.Add(new ChosenMethod(kind.Id, method, random));
        }
        return chosen;
    }

    /// <summary>A section checks its keys as it is made.</summary>
    private static void RefuseUnknownKeys(MapNode given, IReadOnlyList<Kind> kinds)
    {
        string ids = string.Join(", ", kinds.Select(kind => kind.Id));
        _ = new Section(given, [.. kinds.SelectMany(kind => kind.Keys)], ids);
    }

    private static Section SettingsOf(Kind kind, MapNode given)
    {
        bool IsOwn(string name) => kind.Keys.Any(key => key.Name == name);
        MapNode own = given with { Values = [.. given.Values.Where(entry => IsOwn(entry.Key))] };
        return new Section(own, kind.Keys, kind.Id);
    }

    /// <summary>A key with a dot is one inside another; any other key's value is a list if it has a comma.</summary>
    private static MapNode Set(MapNode map, string key, string value)
    {
        if (key.Split('.', 2) is [string outer, string inner])
        {
            MapNode nested = map[outer] as MapNode ?? MapNode.Empty(map.Place);
            return map.With(outer, nested.With(inner, value));
        }
        if (value.Contains(','))
        {
            string[] items = value.Trim('[', ']').Split(',');
            return map.With(key, new ListNode([.. items.Select(item => new ScalarNode(item, map.Place))], map.Place));
        }
        return map.With(key, value);
    }

    private MapNode ReadSettings(ParseResult parsed)
    {
        var place = new Place(settings.Name);
        MapNode given = MapNode.Empty(place).With("covariate", Covariate(parsed));
        foreach (string setting in parsed.GetValue(settings) ?? [])
        {
            if (setting.Split('=', 2) is not [string key, string value])
            {
                throw place.Fault($"'{setting}' is not KEY=VALUE.");
            }
            given = Set(given, key, value);
        }
        return given;
    }

    private Kind<Analysis, IMethod> KindOf(string id)
    {
        string[] ids = [.. MethodKinds.All.Select(kind => kind.Id)];
        return MethodKinds.All[Names.Find(ids, id, new Place(methods.Name), "method")];
    }
}
