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
    private readonly Option<string[]> methods = Options
        .Repeated("--method", "ID", "A method, or several with commas between them. See 'sim list'.", "--methods")
        .Needed();
    private readonly Option<int?> imputations = Options.Whole(
        "--imputations",
        "Completed data sets, for an imputation method. Default: 20.",
        2,
        100_000
    );
    private readonly Option<long?> seed = Options.Seed("The seed of an imputation method. Default: 1.");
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

    public string? Covariate(ParseResult parsed) => parsed.GetValue(covariate);

    /// <summary>A setting goes to each method that has it, and must suit at least one.</summary>
    public List<(string Id, IMethod Method, RandomStream Random)> Read(ParseResult parsed, Analysis analysis)
    {
        var place = new Place(settings.Name);
        MapNode given = (parsed.GetValue(settings) ?? []).Aggregate(
            MapNode.Empty(place).With("covariate", Covariate(parsed)),
            (map, setting) =>
                setting.Split('=', 2) is [string key, string value]
                    ? Set(map, key.Split('.', 2), value)
                    : throw place.Fault($"'{setting}' is not KEY=VALUE.")
        );
        Kind<Analysis, IMethod>[] kinds =
        [
            .. parsed
                .List(methods)!
                .Select(id =>
                    MethodKinds.All[
                        Names.Find([.. MethodKinds.All.Select(kind => kind.Id)], id, new Place(methods.Name), "method")
                    ]
                ),
        ];
        _ = new Section(
            given,
            [.. kinds.SelectMany(kind => kind.Keys)],
            string.Join(", ", kinds.Select(kind => kind.Id))
        );
        given = given.With("imputations", parsed.GetValue(imputations) is int count ? Numbers.Whole(count) : null);
        return
        [
            .. kinds.Select(kind =>
            {
                MapNode own = given with
                {
                    Values = [.. given.Values.Where(entry => kind.Keys.Any(key => key.Name == entry.Key))],
                };
                return (
                    kind.Id,
                    kind.Build(new Section(own, kind.Keys, kind.Id), analysis),
                    StreamAddress.Of($"fit|{kind.Id}").Open(parsed.GetValue(seed) ?? 1)
                );
            }),
        ];
    }

    private static MapNode Set(MapNode map, string[] path, string value) =>
        path is [string outer, string inner]
            ? map.With(outer, (map[outer] as MapNode ?? MapNode.Empty(map.Place)).With(inner, value))
        : value.Contains(',')
            ? map.With(
                path[0],
                new ListNode(
                    [.. value.Trim('[', ']').Split(',').Select(item => new ScalarNode(item, map.Place))],
                    map.Place
                )
            )
        : map.With(path[0], value);
}
