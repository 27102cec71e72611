using Sim.Estimators.Analyses;
using Sim.Estimators.External;
using Sim.Estimators.Fits;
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
    private readonly BuiltParts parts = new();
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
        DataStages data = new DataBuilder(parts, faults).Of(cell.Recipe);
        IPopulation population = data.Population;

        MapNode analysisNode = cell.Recipe.Without("seed", "population", "missingness");
        var section = new Section(analysisNode, StudyKeys.Analysis, "a study");
        string analysisKey = $"{ModelsReader.KeyOf(section, population)}|{analysisNode.Canonical}";
        Analysis? analysis = faults.Try(() => parts.Once(analysisKey, () => AnalysisReader.Read(section, population)));
        List<IMethod> estimators = analysis is null ? [] : parts.BuildAll(methodKinds, analysis, analysisKey, faults);
        faults.ThrowIfAny();

        BoundMethod[] methods = Bind(cell, section, analysis!, estimators);
        Lazy<TrueValues> truth = parts.Once($"{data.Key}|{analysisKey}", () =>
            new Lazy<TrueValues>(() => TrueValues.Derive(population, analysis!))
        );
        Condition ConditionOf(DataStages own) =>
            new(cell with { Recipe = own.Recipe }, own.Cases, own.Population, own.Missingness, analysis!, methods)
            {
                Truth = truth,
                Groups = [.. own.Groups.Select(ConditionOf)],
            };
        return ConditionOf(data);
    }

    public (Kind<Analysis, IMethod>, Section) OpenMethod(Node node) =>
        Kind.Open(node, Methods, "method", Selection.Where, StudyKeys.MethodId);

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
}
