using System.Collections.Concurrent;
using Sim.Estimators.Analyses;
using Sim.Estimators.External;
using Sim.Estimators.Scaling;
using Sim.Generators.Missingness;
using Sim.Generators.Populations;
using Sim.Models.Input;
using Sim.Models.Scales;
using Sim.Models.Sem;
using Sim.Models.Syntax;
using Sim.Simulation.Grids;
using Sim.Simulation.Kinds;
using Sim.Simulation.Studies;
using Sim.Simulation.Yaml;

namespace Sim.Simulation.Conditions;

/// <summary>Builds cells into conditions. Cells with the same population, or the same analysis, share the compiled part.</summary>
internal sealed class ConditionBuilder : IDisposable
{
    private readonly ConcurrentDictionary<(Type, string), Lazy<object>> built = new();
    private readonly ConcurrentDictionary<ExternalMethod, Place> external = new();
    private readonly ChildProcesses children = new();

    public ConditionBuilder(IEnumerable<Kind<Analysis, IMethod>>? registered = null) =>
        Methods = [.. MethodKinds.All, .. ExternalKinds.All(children), .. registered ?? []];

    /// <summary>Every kind of method that a study can name here.</summary>
    public IReadOnlyList<Kind<Analysis, IMethod>> Methods { get; }

    /// <summary>Starts each user's program that has been built so far. Building alone runs nobody's code.</summary>
    public void Probe()
    {
        foreach ((ExternalMethod method, Place place) in external)
        {
            try
            {
                method.Probe();
            }
            catch (MethodUnavailableException error)
            {
                throw place.Fault(error.Message);
            }
        }
    }

    /// <summary>The cell without its methods: enough for true values, even where a method came from another program.</summary>
    public Condition DataOf(Cell cell) => Of(cell with { Methods = [], Recipe = cell.Recipe.Without("outliers") });

    public void Dispose() => children.Dispose();

    public Condition Of(Cell cell)
    {
        var faults = new Faults();
        Node populationNode = cell.Recipe["population"]!;
        var methods = cell
            .Methods.Select(method =>
                faults.Try(() => Kind.Open(method.Options, Methods, "method", Selection.Where, StudyKeys.MethodId))
            )
            .ToArray();
        var mechanisms = cell.Recipe["missingness"]!
            .Items.Select(node => faults.Try(() => Kind.Open(node, MechanismKinds.All, "mechanism", Selection.Where)))
            .ToArray();
        (Kind<Place, IPopulation>? kind, Section? options) = faults.Try(() =>
            Kind.Open(populationNode, PopulationKinds.All, "population", PopulationKinds.SampleSize)
        );
        string populationKey = ((populationNode as MapNode)?.Without("n") ?? populationNode).Canonical;
        IPopulation? population = options is null
            ? null
            : faults.Try(() => Once(populationKey, () => kind.Build(options, options.Place)));
        int cases = faults.Try(() =>
            options?.Required("n").Whole(2, Limits.DataValues / (population?.Variables.Count ?? 1)) ?? 0
        );
        if (population is null)
        {
            faults.ThrowIfAny();
        }
        IMechanism?[] missingness =
        [
            .. mechanisms.Select(opened =>
                opened.Kind is null
                    ? null
                    : faults.Try(() =>
                        Once($"{populationKey}|{opened.Options.Node.Canonical}", () =>
                            opened.Kind.Build(opened.Options, population!)
                        )
                    )
            ),
        ];

        var section = new Section(
            cell.Recipe.Without("seed", "population", "missingness"),
            StudyKeys.Analysis,
            "a study"
        );
        string analysisKey = $"{string.Join(',', population!.Variables)}|{section.Node.Canonical}";
        Analysis? analysis = faults.Try(() => Once(analysisKey, () => AnalysisOf(section, population.Variables)));
        IMethod?[] estimators =
        [
            .. methods.Select(opened =>
                analysis is null || opened.Kind is null
                    ? null
                    : faults.Try(() =>
                        Once($"{analysisKey}|{opened.Options.Node.Canonical}", () =>
                            opened.Kind.Build(opened.Options, analysis)
                        )
                    )
            ),
        ];
        faults.ThrowIfAny();
        foreach (
            (IMethod? estimator, MethodRecipe recipe) in estimators
                .Zip(cell.Methods)
                .Where(pair => pair.First is ExternalMethod)
        )
        {
            external.TryAdd((ExternalMethod)estimator!, recipe.Options.Place);
        }
        return new Condition(cell, cases, population, missingness!, analysis!, Bind(cell, section, estimators!))
        {
            Truth = Once($"{populationKey}|{analysisKey}", () =>
                new Lazy<TrueValues>(() => TrueValues.Derive(population, analysis!))
            ),
        };
    }

    private static Analysis AnalysisOf(Section section, IReadOnlyList<string> columns)
    {
        var faults = new Faults();
        List<Scale>? scales = faults.Try(() =>
            section["scales"] switch
            {
                null => [],
                ScalarNode text => ScaleParser.Parse(text.Source),
                Node named =>
                [
                    .. named.Entries.Select(entry => ScaleParser.ParseDefinition(entry.Key, entry.Value.Source)),
                ],
            }
        );
        ParameterTable? model = faults.Try(() =>
            section["model"] is Node text ? ParameterTable.Parse(text.Source) : null
        );
        string[]? auxiliary = faults.Try(() =>
            section["auxiliary"]?.PositionsIn(columns).Select(column => columns[column]).ToArray() ?? []
        );
        FitRules? rules = faults.Try(() =>
        {
            Section fitting = section.Child("fitting");
            return new FitRules(
                fitting.Choice("align_signs") == "sum",
                fitting["stop_above"]?.Number(0) ?? double.PositiveInfinity
            );
        });
        ScaleRules? scaling = faults.Try(() => ScaleRulesOf(section.Child("scaling")));
        faults.ThrowIfAny();

        // A user's own method needs neither scales nor a model, and sees every variable.
        return new Analysis(columns, scales!, model, model is null && scales!.Count == 0 ? columns : auxiliary!, rules!)
        {
            ScaleRules = scaling!,
            Place = section.Place,
        };
    }

    private static ScaleRules ScaleRulesOf(Section scaling)
    {
        IReadOnlyList<string> chosen = scaling.Choices("statistics");
        var usual = new ScaleRules();
        return new ScaleRules(
            chosen.Contains("alpha"),
            chosen.Contains("H"),
            chosen.Contains("clusters"),
            ComparesWithOriginal: true,
            scaling["lower_bound"]?.Number(0, 1) ?? usual.LowerBound,
            scaling["level"]?.Number(1e-12, 1) ?? usual.Level
        );
    }

    private static BoundMethod[] Bind(Cell cell, Section section, IMethod[] estimators)
    {
        HashSet<Term> all = [.. estimators.SelectMany(estimator => estimator.Terms)];
        HashSet<Term> stored =
        [
            .. all.Where(term =>
                section["terms"]?.Items.Any(pattern => TermGroups.Matches(pattern.Text, term)) != false
            ),
        ];
        Section? outliers = section["outliers"] is null ? null : section.Child("outliers");
        HashSet<Term> watched = outliers is null ? [] : TermGroups.Select(outliers.Required("terms"), all);
        double limit = outliers?.Required("above").Number(0) ?? double.PositiveInfinity;
        return
        [
            .. cell.Methods.Zip(estimators, (recipe, estimator) =>
                new BoundMethod(recipe.Id, estimator, cell.Address(recipe.Stream), stored, watched, limit)
            ),
        ];
    }

    /// <summary>A Lazy also remembers a fault, so a bad part is examined once however many cells have it.</summary>
    private T Once<T>(string key, Func<T> build)
        where T : class => (T)built.GetOrAdd((typeof(T), key), _ => new Lazy<object>(build)).Value;
}
