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
    private readonly Option<long?> seed = Options.Seed(
        $"The seed of imputations and resamples. Default: {DefaultSeed}."
    );
    private readonly Option<string?> covariate = Options.Text(
        "--covariate",
        "NAME",
        "A complete variable for the two-way methods and mni."
    );
    private readonly Option<string[]> settings = Options.Repeated(
        "--set",
        "KEY=VALUE",
        "An option, as in sweeps=20, or of one method, as in tsml.auxiliary=age. See 'sim list METHOD'."
    );

    private readonly Option<string?> intervals = Options
        .Text(
            "--intervals",
            "KIND",
            "wald, jackknife, the bootstrap's percentile or bias-corrected, or for defined parameters monte-carlo, product or meeker."
        )
        .AcceptOnlyFromAmong([.. ResamplingKeys.Intervals.Choices!]);

    private readonly Option<bool> bollenStine = Options.Flag("--bollen-stine", "Add the bootstrap test of fit.");

    private readonly Option<int?> draws = Options.Whole(
        "--draws",
        ResamplingKeys.Draws.Help,
        ResamplingKeys.FewestDraws,
        ResamplingKeys.MostDraws
    );

    public System.CommandLine.Symbol[] Symbols => [methods, imputations, seed, covariate, settings];

    /// <summary>Those that matter only when something is estimated.</summary>
    public System.CommandLine.Symbol[] OfFitting => [intervals, bollenStine, draws];

    public bool HasImputations(ParseResult parsed) => parsed.GetValue(imputations) is not null;

    /// <summary>Whether all the methods can take columns of text.</summary>
    public bool ReadText(ParseResult parsed) => KindsOf(parsed).All(kind => kind.Id == ImputationKinds.Mixed);

    /// <summary>The columns that the methods name for themselves.</summary>
    public IReadOnlyList<(string Name, Place Place)> Columns(ParseResult parsed)
    {
        MethodSettings given = ReadSettings(parsed);
        IEnumerable<string> auxiliary = KindsOf(parsed)
            .SelectMany(kind => MethodKinds.AuxiliaryOf(given.Of(kind)) ?? []);
        string[] covariates = Covariate(parsed) is string name ? [name] : [];
        return
        [
            .. covariates.Select(each => (each, new Place(covariate.Name))),
            .. auxiliary.Select(each => (each, new Place(settings.Name))),
        ];
    }

    /// <summary>What is doubtful about the scales, for these methods and settings.</summary>
    public IEnumerable<string> WarningsOfScales(ParseResult parsed, Sample sample)
    {
        (double, double)? scores = ImputationKinds.RangeOf(ReadSettings(parsed).Shared["scores"]);
        return ScaleWarnings.Of(sample, scores, deletesCases: parsed.List(methods)!.Contains("listwise"));
    }

    /// <summary>A setting goes to each method that has it, and must suit at least one.</summary>
    public List<ChosenMethod> Read(ParseResult parsed, Analysis analysis)
    {
        MethodSettings given = ReadSettings(parsed);
        List<ChosenMethod> chosen = [];
        foreach (Kind<Analysis, IMethod> kind in KindsOf(parsed))
        {
            bool imputes = kind.Keys.Any(key => key.Name == "imputations");
            MapNode own = given.Of(kind).With("imputations", imputes ? TextOf(parsed.GetValue(imputations)) : null);
            var options = new Section(own, kind.Keys, kind.Id);
            IMethod method = kind.Build(options, analysis);
            RandomStream random = StreamAddress.Of($"fit|{kind.Id}").Open(parsed.GetValue(seed) ?? DefaultSeed);
            chosen.Add(new ChosenMethod(kind.Id, method, random, [.. Cautions.Of(kind, options, analysis, method)]));
        }
        return chosen;
    }

    private static string? TextOf(int? count) => count is int given ? Numbers.Whole(given) : null;

    private string? Covariate(ParseResult parsed) =>
        parsed.GetValue(covariate) is string name ? Names.Plain(name) : null;

    private MethodSettings ReadSettings(ParseResult parsed)
    {
        static ScalarNode? Given(Option option, string? value) =>
            value is null ? null : new(value, new Place(option.Name));
        MapNode flags = MapNode
            .Empty(new Place(settings.Name))
            .With("covariate", Covariate(parsed))
            .With(ResamplingKeys.Intervals.Name, Given(intervals, parsed.GetValue(intervals)))
            .With(ResamplingKeys.BollenStine.Name, Given(bollenStine, parsed.GetValue(bollenStine) ? "true" : null))
            .With(ResamplingKeys.Draws.Name, Given(draws, TextOf(parsed.GetValue(draws))));
        return new MethodSettings(parsed.GetValue(settings) ?? [], KindsOf(parsed), flags);
    }

    private Kind<Analysis, IMethod>[] KindsOf(ParseResult parsed)
    {
        string[] ids = [.. MethodKinds.All.Select(kind => kind.Id)];
        return
        [
            .. parsed
                .List(methods)!
                .Select(id => MethodKinds.All[Names.Find(ids, id, new Place(methods.Name), "method")]),
        ];
    }
}
