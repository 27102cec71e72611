using System.Collections.Concurrent;
using Sim.Estimators.Analyses;
using Sim.Estimators.External;
using Sim.Estimators.Fits;
using Sim.Generators.Missingness;
using Sim.Generators.Populations;
using Sim.Models.Input;
using Sim.Models.Syntax;
using Sim.Simulation.Grids;
using Sim.Simulation.Kinds;
using Sim.Simulation.Studies;
using Sim.Simulation.Yaml;

namespace Sim.Simulation.Conditions;

/// <summary>
/// Builds cells into conditions. Cells with the same population, or the same analysis, share one compiled copy of it.
/// Building runs nobody's code.
/// </summary>
internal sealed class ConditionBuilder : IDisposable
{
    private const int FewestCases = 2;

    private readonly ConcurrentDictionary<(Type, string), Lazy<object>> built = new();
    private readonly ChildProcesses children = new();

    private readonly Kind<Analysis, IMethod>[] registered;

    /// <param name="registered">A program's own methods. One takes the place of a built-in method with its id.</param>
    public ConditionBuilder(IEnumerable<Kind<Analysis, IMethod>>? registered = null)
    {
        this.registered = [.. registered ?? []];
        Methods =
        [
            .. MethodKinds.All.Where(kind => !IsRegistered(kind.Id)),
            .. ExternalKinds.All(children),
            .. this.registered,
        ];
    }

    public UserPrograms Programs => field ??= new UserPrograms(this);

    /// <summary>Every kind of method that a study can name here.</summary>
    public IReadOnlyList<Kind<Analysis, IMethod>> Methods { get; }

    /// <summary>
    /// The cell without its methods: enough for true values, even where a method came from another program.
    /// </summary>
    public Condition DataOf(Cell cell) => WithSomeMethods(cell with { Methods = [] });

    /// <summary>A cell that was left with only some of its methods, which need not report the watched terms.</summary>
    public Condition WithSomeMethods(Cell cell) => Of(cell with { Recipe = cell.Recipe.Without("outliers") });

    public bool IsRegistered(string kind) => registered.Any(each => each.Id == kind);

    public void Dispose() => children.Dispose();

    public Condition Of(Cell cell)
    {
        // All keys are checked first, so that their faults are reported even if the population cannot be built.
        var faults = new Faults();
        var methodKinds = cell.Methods.Select(method => faults.Try(() => OpenMethod(method.Options))).ToArray();
        var mechanismKinds = cell.Recipe["missingness"]!
            .Items.Select(node => faults.Try(() => OpenMechanism(node)))
            .ToArray();

        Node populationNode = cell.Recipe["population"]!;
        string populationKey = ((populationNode as MapNode)?.Without("n") ?? populationNode).Canonical;
        (IPopulation population, int cases) = BuildPopulation(populationNode, populationKey, faults);
        List<IMechanism> missingness = BuildAll(mechanismKinds, population, populationKey, faults);

        MapNode analysisNode = cell.Recipe.Without("seed", "population", "missingness");
        var section = new Section(analysisNode, StudyKeys.Analysis, "a study");
        string analysisKey = $"{string.Join(',', population.Variables)}|{analysisNode.Canonical}";
        Analysis? analysis = faults.Try(() =>
            Once(analysisKey, () => AnalysisReader.Read(section, population.Variables))
        );
        List<IMethod> estimators = analysis is null ? [] : BuildAll(methodKinds, analysis, analysisKey, faults);
        faults.ThrowIfAny();

        BoundMethod[] methods = Bind(cell, section, analysis!, estimators);
        Lazy<TrueValues> truth = Once($"{populationKey}|{analysisKey}", () =>
            new Lazy<TrueValues>(() => TrueValues.Derive(population, analysis!))
        );
        return new Condition(cell, cases, population, missingness, analysis!, methods) { Truth = truth };
    }

    public static (Kind<Place, IPopulation>, Section) OpenPopulation(Node node) =>
        Kind.Open(node, PopulationKinds.All, "population", PopulationKinds.SampleSize);

    public static (Kind<IPopulation, IMechanism>, Section) OpenMechanism(Node node) =>
        Kind.Open(node, MechanismKinds.All, "mechanism", Selection.Where);

    public (Kind<Analysis, IMethod>, Section) OpenMethod(Node node) =>
        Kind.Open(node, Methods, "method", Selection.Where, StudyKeys.MethodId);

    /// <summary>Nothing else can be built without a population, so if it fails, the faults so far are thrown.</summary>
    private (IPopulation Population, int Cases) BuildPopulation(Node node, string key, Faults faults)
    {
        (Kind<Place, IPopulation>? kind, Section? options) = faults.Try(() => OpenPopulation(node));
        if (options is null)
        {
            faults.ThrowIfAny();
        }
        IPopulation? population = faults.Try(() => Once(key, () => kind.Build(options!, options!.Place)));
        int mostCases = Limits.DataValues / (population?.Variables.Count ?? 1);
        int cases = faults.Try(() => options!.Required("n").Whole(FewestCases, mostCases));
        if (population is null)
        {
            faults.ThrowIfAny();
        }
        return (population!, cases);
    }

    /// <summary>Leaves out any that could not be opened or built. Their faults have been noted.</summary>
    private List<T> BuildAll<TContext, T>(
        (Kind<TContext, T>, Section)[] opened,
        TContext context,
        string contextKey,
        Faults faults
    )
        where T : class
    {
        List<T> all = [];
        foreach ((Kind<TContext, T>? kind, Section options) in opened)
        {
            if (kind is null)
            {
                continue;
            }
            string key = $"{contextKey}|{options.Node.ToJson()!.ToJsonString()}";
            T? one = faults.Try(() => Once(key, () => kind.Build(options, context)));
            if (one is not null)
            {
                all.Add(one);
            }
        }
        return all;
    }

    private static BoundMethod[] Bind(Cell cell, Section section, Analysis analysis, List<IMethod> estimators)
    {
        HashSet<Term> all = [.. estimators.SelectMany(estimator => estimator.Terms)];
        var labels = Labels.Of(analysis, all.Select(term => term.Text));
        HashSet<Term> stored = [.. all.Where(term => !term.IsOnRequest)];
        if (section["terms"] is Node named)
        {
            IReadOnlyList<Node> patterns = labels.Resolve(named).Items;
            bool IsNamed(Term term) => patterns.Any(pattern => TermGroups.Matches(pattern.Text, term));
            bool IsOfAskedFamily(Term term) => (analysis.Reporting.Extras & ExtraTerms.FamilyOf(term)) != Extras.None;
            stored = [.. all.Where(term => IsNamed(term) || IsOfAskedFamily(term))];
        }
        HashSet<Term> watched = [];
        double limit = double.PositiveInfinity;
        if (section["outliers"] is not null)
        {
            Section outliers = section.Child("outliers");
            watched = TermGroups.Select(labels.Resolve(outliers.Required("terms")), all);
            limit = outliers.Required("above").Number(least: 0);
        }

        BoundMethod BindOne(MethodRecipe recipe, IMethod estimator)
        {
            // The model's rejection rate needs the method's own test.
            HashSet<Term> own = stored.Contains(Term.PValue)
                ? [.. stored, TestOfFit.Of(recipe, estimator.Terms)]
                : stored;
            return new(recipe.Id, estimator, cell.Address(recipe.Stream), own, watched, limit);
        }
        return [.. cell.Methods.Zip(estimators, BindOne)];
    }

    /// <summary>A Lazy also remembers a fault, so what is faulty is examined once however many cells have it.</summary>
    private T Once<T>(string key, Func<T> build)
        where T : class => (T)built.GetOrAdd((typeof(T), key), _ => new Lazy<object>(build)).Value;
}
