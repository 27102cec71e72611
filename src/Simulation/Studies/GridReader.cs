using Sim.Models.Input;
using Sim.Simulation.Grids;
using Sim.Simulation.Yaml;

namespace Sim.Simulation.Studies;

/// <summary>Crosses a study's factors and resolves each cell's recipe.</summary>
internal sealed class GridReader
{
    private readonly Section study;
    private readonly List<Factor> factors = [];
    private readonly HashSet<string> common;
    private readonly Dictionary<string, Selection> nested;
    private readonly Selection? excluded;
    private readonly TermGroups groups;

    private GridReader(Section study, TermGroups groups)
    {
        (this.study, this.groups) = (study, groups);
        var faults = new Faults();
        if (study["designs"] is Node designs)
        {
            Entry[] levels =
            [
                .. designs.Entries.Select(design =>
                    design with
                    {
                        Value = (design.Value as MapNode)?["values"] ?? design.KeyNode,
                    }
                ),
            ];
            factors.Add(
                Factor.Read(
                    new Entry(Factor.Design, designs.Place, new MapNode(levels, designs.Place) { Name = "'designs'" })
                )
            );
        }
        foreach (Entry entry in study["factors"]?.Entries ?? [])
        {
            faults.Try(() =>
                factors.Add(
                    factors.Exists(factor => factor.Name.Equals(entry.Key, StringComparison.OrdinalIgnoreCase))
                        ? throw entry.Place.Fault(
                            $"there is already a factor called '{entry.Key}'. Choose another name."
                        )
                        : Factor.Read(entry)
                )
            );
        }
        faults.ThrowIfAny();
        common =
        [
            .. study.List("common_random_numbers").Select(name => Factor.Find(factors, name.Text, name.Place).Name),
        ];
        excluded = study["exclude"] is Node exclude ? new Selection(exclude, factors) : null;

        // A nested factor can depend only on those before it, which are settled when its turn comes.
        nested = (study["nested"]?.Entries ?? []).ToDictionary(
            entry => entry.Key,
            entry => new Selection(
                entry.Value,
                factors[..factors.IndexOf(Factor.Find(factors, entry.Key, entry.Place))]
            )
        );
    }

    public static Grid Read(Section study, TermGroups groups, Faults faults) =>
        new GridReader(study, groups).Read(faults);

    private static MapNode AsMapping(Node method) =>
        method as MapNode ?? MapNode.Empty(method.Place).With("kind", method);

    private static string IdOf(MapNode method) =>
        (
            method["id"] ?? method["kind"] ?? throw method.Place.Fault("a method needs the key 'kind'. See 'sim list'.")
        ).Text;

    private Grid Read(Faults faults)
    {
        List<Cell> cells = [];
        string[] declared = [.. study.Required("methods").Items.Select(method => IdOf(AsMapping(method))).Distinct()];
        foreach (Entry? design in study["designs"]?.Entries ?? (IReadOnlyList<Entry?>)[null])
        {
            Section own = new(
                design?.Value is { IsNull: false } given ? given : MapNode.Empty(study.Place),
                StudyKeys.Design,
                "a design"
            );
            string[]? methods = own["methods"]?.Items.Select(id => id.OneOf(declared)).ToArray();
            foreach (Coordinates at in Cross(design, own, cells.Count).TakeWhile(_ => !faults.IsFull))
            {
                if (faults.Try(() => ReadCell(at, own, methods, faults)) is { Methods.Count: > 0 } cell)
                {
                    cells.Add(cell);
                }
            }
        }
        return new Grid(
            factors,
            cells,
            [
                .. declared
                    .Where(id => !id.Contains('$'))
                    .Union(cells.SelectMany(cell => cell.Methods.Select(method => method.Id))),
            ]
        );
    }

    private IEnumerable<Coordinates> Cross(Entry? design, Section own, int cellsSoFar)
    {
        Dictionary<string, Node> chosen = (own["factors"]?.Entries ?? []).ToDictionary(
            entry => Factor.Find(factors, entry.Key, entry.Place).Name,
            entry => entry.Value
        );
        if (design is not null)
        {
            chosen[Factor.Design] = design.KeyNode;
        }
        List<Coordinates> partial = [new([])];
        foreach (Factor factor in factors)
        {
            IReadOnlyList<Level> levels = chosen.TryGetValue(factor.Name, out Node? names)
                ? [.. factor.Levels.Intersect(names.Items.Select(factor.Find))]
                : factor.Levels;
            partial =
            [
                .. partial
                    .SelectMany(at =>
                        levels.Count == 0 || nested.GetValueOrDefault(factor.Name)?.Contains(at) == false
                            ? [at]
                            : levels.Select(level => at.With(factor.Name, level))
                    )
                    .Take(Limits.Cells + 1),
            ];
            if (cellsSoFar + partial.Count > Limits.Cells)
            {
                throw (study["factors"] ?? study.Node).Place.Fault(
                    $"the grid has more cells than the limit of {Limits.Cells}. Use fewer levels, or several studies."
                );
            }
        }
        return partial.Where(at => excluded?.Contains(at) != true);
    }

    /// <summary>A stage's stream depends on the factors that it, or a stage before it, refers to.</summary>
    private Cell ReadCell(Coordinates at, Section design, string[]? only, Faults faults)
    {
        var data = new References(factors, at);
        Node? Staged(string key)
        {
            data.Used.UnionWith(design[key] is null ? [] : [Factor.Design]);
            return design[key] ?? study[key];
        }
        string Stream(string stage, IEnumerable<string> used) =>
            $"{stage}|{at.KeyOver(used.Except(common).ToHashSet().Contains)}";

        MapNode recipe = MapNode
            .Empty(study.Place)
            .With("seed", Numbers.Whole(Study.SeedOf(study)))
            .With("population", faults.Try(() => data.Resolve(Staged("population") ?? study.Required("population"))));
        string population = Stream("population", data.Used);
        recipe = recipe.With(
            "missingness",
            new ListNode(faults.Try(() => data.Applicable(Staged("missingness")).ToArray()) ?? [], study.Place)
        );
        var analysis = new References(factors, at);
        foreach (string key in StudyKeys.Analysis.Select(key => key.Name))
        {
            recipe = recipe.With(key, (design.Node[key] ?? study[key]) is Node node ? analysis.Resolve(node) : null);
        }
        if (recipe["outliers"] is MapNode outliers)
        {
            recipe = recipe.With("outliers", outliers.With("terms", groups.Expand(outliers["terms"])));
        }
        recipe = recipe.With("terms", groups.Expand(recipe["terms"]));

        List<MethodRecipe> methods = [];
        foreach (Node item in study.List("methods"))
        {
            var own = new References(factors, at);
            if (
                own.Applicable(new ListNode([item], item.Place)).Select(AsMapping).SingleOrDefault() is MapNode options
                && only?.Contains(IdOf(options)) != false
            )
            {
                string id = IdOf(options);
                methods.Add(
                    methods.Exists(method => method.Id == id)
                        ? throw item.Place.Fault($"the method '{id}' is listed twice. Give one of them another 'id'.")
                        : new MethodRecipe(
                            id,
                            options.Without("id"),
                            Stream($"method {id}", data.Used.Union(StreamFactors(item, at)))
                        )
                );
            }
        }
        int replications = analysis
            .Resolve(design["replications"] ?? study["replications"] ?? new ScalarNode("1000", study.Place))
            .Whole(1, Limits.Replications);
        return new Cell(at, replications, recipe, population, Stream("missingness", data.Used), methods);
    }

    /// <summary>The factors in a method's options. Its <c>where</c> does not count, so that widening it changes no row.</summary>
    private HashSet<string> StreamFactors(Node method, Coordinates at)
    {
        var references = new References(factors, at);
        references.Resolve(method);
        return references.Used;
    }
}
