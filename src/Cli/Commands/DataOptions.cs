using System.CommandLine;
using Sim.Estimators;
using Sim.Models;
using Sim.Numerics;
using Sim.Simulation;

namespace Sim.Cli;

/// <summary>The options that name a user's data, what to estimate from them, and how.</summary>
internal sealed class DataOptions
{
    private readonly Argument<string> data = new("DATA") { Description = "A data file." };
    private readonly Option<string?> model = Options.Text("--model", "FILE", "A model in lavaan syntax.");
    private readonly Option<string?> scales = Options.Text("--scales", "FILE", "Scales, one a line, as in X = mean(x1..x8).");
    private readonly Option<string[]> methods = Options.Repeated("--method", "ID", "A method, or several with commas between them. See 'sim list'.").Needed();
    private readonly Option<int?> imputations = Options.Whole("--imputations", "Completed data sets, for an imputation method. Default: 20.", 2, 100_000);
    private readonly Option<long?> seed = Options.Seed("The seed of an imputation method. Default: 1.");
    private readonly Option<string[]> settings = Options.Repeated("--set", "KEY=VALUE", "An option of a method, as in sweeps=20 or em.tolerance=1e-6. See 'sim list METHOD'.");
    private readonly Option<string?> covariate = Options.Text("--covariate", "NAME", "A complete variable for the two-way methods and mni.");

    public System.CommandLine.Symbol[] Symbols => [data, model, scales, methods, imputations, seed, covariate, settings];

    public Sample ReadSample(ParseResult parsed)
    {
        var faults = new Faults();
        DataFile? file = faults.Try(() => new DataFile(parsed.GetRequiredValue(data)));
        ParameterTable? table = faults.Try(() => parsed.GetValue(model) is string path ? ParameterTable.Parse(TextFile.Read(path)) : null);
        List<Scale>? declared = faults.Try(() => parsed.GetValue(scales) is string path ? ScaleParser.Parse(TextFile.Read(path)) : []);
        faults.ThrowIfAny();
        if (table is null && declared!.Count == 0)
        {
            throw new InputException("say what to estimate: give --model, --scales, or both.");
        }
        var ofFile = new Analysis(file!.Names, declared!, table, [], new FitRules());
        string[] extra = parsed.GetValue(covariate) is string name ? [file.Names[file.Names.Find(name, new Place(covariate.Name))]] : [];
        var analysis = new Analysis([.. ofFile.Items.Union(extra)], ofFile.Scales, table, [], ofFile.Rules);
        return new Sample(analysis, file.Read(analysis.Columns), null, new Workspace(), new Workspace());
    }

    public List<(string Id, IMethod Method, RandomStream Random)> ReadMethods(ParseResult parsed, Sample sample)
    {
        var place = new Place(settings.Name);
        MapNode given = (parsed.GetValue(settings) ?? []).Aggregate(MapNode.Empty(place), (map, setting) =>
            setting.Split('=', 2) is [string key, string value] ? Set(map, key.Split('.', 2), value) : throw place.Fault($"'{setting}' is not KEY=VALUE."));
        Kind<Analysis, IMethod>[] kinds = [.. parsed.List(methods)!.Select(id => MethodKinds.All[Names.Find([.. MethodKinds.All.Select(kind => kind.Id)], id, new Place(methods.Name), "method")])];
        given = given.With("covariate", parsed.GetValue(covariate));
        _ = new Section(given, [.. kinds.SelectMany(kind => kind.Keys)], string.Join(", ", kinds.Select(kind => kind.Id)));
        given = given.With("imputations", parsed.GetValue(imputations) is int count ? Numbers.Whole(count) : null);
        return [.. kinds.Select(kind =>
        {
            MapNode own = given with { Values = [.. given.Values.Where(entry => kind.Keys.Any(key => key.Name == entry.Key))] };
            return (kind.Id, kind.Build(new Section(own, kind.Keys, kind.Id), sample.Analysis), StreamAddress.Of($"fit|{kind.Id}").Open(parsed.GetValue(seed) ?? 1));
        })];
    }

    private static MapNode Set(MapNode map, string[] path, string value) =>
        path is [string outer, string inner] ? map.With(outer, (map[outer] as MapNode ?? MapNode.Empty(map.Place)).With(inner, value))
        : value.Contains(',') ? map.With(path[0], new ListNode([.. value.Trim('[', ']').Split(',').Select(item => new ScalarNode(item, map.Place))], map.Place))
        : map.With(path[0], value);
}
