using Sim.Models.Input;
using Sim.Simulation.Grids;
using Sim.Simulation.Yaml;

namespace Sim.Simulation.Studies;

/// <summary>
/// Resolves one cell's recipe. A stage's stream depends on the factors that it, or a stage before it, refers to.
/// </summary>
/// <param name="study">The study.</param>
/// <param name="design">The cell's design, whose keys take the place of the study's.</param>
/// <param name="factors">The study's factors.</param>
/// <param name="common">The factors whose levels all use the same random numbers.</param>
/// <param name="at">The cell's levels.</param>
/// <param name="earlier">What the cells before it have resolved.</param>
internal sealed class CellReader(
    Section study,
    Section design,
    IReadOnlyList<Factor> factors,
    HashSet<string> common,
    Coordinates at,
    Resolutions earlier
)
{
    private readonly References dataReferences = new(factors, at, earlier);
    private readonly References analysisReferences = new(factors, at, earlier);

    public static string MethodIdOf(Node method)
    {
        MapNode options = MapNode.FromShorthand(method, "kind");
        Node? id = options["id"] ?? options["kind"];
        if (id is null)
        {
            throw options.Place.Fault("a method needs the key 'kind'. See 'sim list'.");
        }
        return id.Text;
    }

    /// <param name="groups">The study's groups of terms.</param>
    /// <param name="only">The ids of the design's methods; null for all.</param>
    /// <param name="faults">Where to note a fault in the population or missingness and carry on.</param>
    public Cell Read(TermGroups groups, string[]? only, Faults faults)
    {
        string seed = Numbers.Whole(Study.SeedOf(study));
        dataReferences.Used.UnionWith(study.List(StudyKeys.OwnNumbers).Select(name => name.Text));
        Node? population = faults.Try(ReadPopulation);
        string populationStream = StreamOf("population", dataReferences.Used);
        Node[] mechanisms = faults.Try(ReadMechanisms) ?? [];
        string missingnessStream = StreamOf("missingness", dataReferences.Used);

        MapNode recipe = MapNode
            .Empty(study.Place)
            .With("seed", seed)
            .With("population", population)
            .With("missingness", new ListNode(mechanisms, study.Place));
        recipe = WithAnalysis(recipe, groups);
        List<MethodRecipe> methods = ReadMethods(only);
        return new Cell(at, ReadReplications(), recipe, populationStream, missingnessStream, methods);
    }

    private Node? Setting(string key) => design[key] ?? study[key];

    /// <summary>A stage that the design itself gives depends on the factor <c>design</c>.</summary>
    private Node? DataStage(string key)
    {
        if (design[key] is not null)
        {
            dataReferences.Used.Add(Factor.Design);
        }
        return Setting(key);
    }

    private Node ReadPopulation() => dataReferences.Resolve(DataStage("population") ?? study.Required("population"));

    private Node[] ReadMechanisms() => [.. dataReferences.Applicable(DataStage("missingness"))];

    private MapNode WithAnalysis(MapNode recipe, TermGroups groups)
    {
        foreach (Key key in StudyKeys.Analysis)
        {
            if (Setting(key.Name) is Node node)
            {
                recipe = recipe.With(key.Name, analysisReferences.Resolve(node));
            }
        }
        if (recipe["outliers"] is MapNode outliers)
        {
            recipe = recipe.With("outliers", outliers.With("terms", groups.Expand(outliers["terms"])));
        }
        return recipe.With("terms", groups.Expand(recipe["terms"]));
    }

    private List<MethodRecipe> ReadMethods(string[]? only)
    {
        List<MethodRecipe> methods = [];
        foreach (Node item in study.List("methods"))
        {
            Node? resolved = new References(factors, at, earlier)
                .Applicable(new ListNode([item], item.Place))
                .SingleOrDefault();
            if (resolved is null)
            {
                continue;
            }
            string id = MethodIdOf(resolved);
            if (only is not null && !only.Contains(id))
            {
                continue;
            }
            if (methods.Exists(method => method.Id == id))
            {
                throw item.Place.Fault($"the method '{id}' is listed twice. Give one of them another 'id'.");
            }
            MapNode options = MapNode.FromShorthand(resolved, "kind").Without("id");
            string stream = StreamOf($"method {id}", dataReferences.Used.Union(FactorsIn(item)));
            methods.Add(new MethodRecipe(id, options, stream));
        }
        return methods;
    }

    private int ReadReplications()
    {
        Node written = design["replications"] ?? study.Value("replications");
        return analysisReferences.Resolve(written).Whole(1, Limits.Replications);
    }

    /// <summary>
    /// The factors in a method's options. Its <c>where</c> does not count, so that widening it changes no row.
    /// </summary>
    private HashSet<string> FactorsIn(Node method)
    {
        var references = new References(factors, at, earlier);
        references.Resolve(method);
        return references.Used;
    }

    private string StreamOf(string stage, IEnumerable<string> usedFactors)
    {
        HashSet<string> distinguishing = [.. usedFactors.Except(common)];
        return $"{stage}|{at.KeyOver(distinguishing.Contains)}";
    }
}
