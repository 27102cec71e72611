using Sim.Models.Input;
using Sim.Simulation.Grids;
using Sim.Simulation.Yaml;

namespace Sim.Simulation.Studies;

/// <summary>Reads a study's factors and crosses them, design by design, into cells.</summary>
internal sealed class GridReader
{
    private readonly Section study;
    private readonly List<Factor> factors;
    private readonly HashSet<string> common;
    private readonly Dictionary<string, Selection> nested = [];
    private readonly Selection? excluded;
    private readonly TermGroups groups;
    private readonly List<Cell> cells = [];
    private readonly Resolutions resolutions = new();

    private GridReader(Section study, TermGroups groups)
    {
        this.study = study;
        this.groups = groups;
        factors = ReadFactors(study);
        common = [.. study.List(StudyKeys.CommonNumbers).Select(name => FindFactor(name.Text, name.Place).Name)];
        if (
            study
                .List(StudyKeys.OwnNumbers)
                .FirstOrDefault(name => common.Contains(FindFactor(name.Text, name.Place).Name))
            is Node both
        )
        {
            throw both.Place.Fault($"'{both.Text}' cannot have both common random numbers and its own. Remove one.");
        }

        excluded = study["exclude"] is Node exclude ? new Selection(exclude, factors) : null;
        foreach (Entry entry in study["nested"]?.Entries ?? [])
        {
            // A nested factor can depend only on those before it, which are settled when its turn comes.
            int position = factors.IndexOf(FindFactor(entry.Key, entry.Place));
            nested.Add(entry.Key, new Selection(entry.Value, factors[..position]));
        }
    }

    public static Grid Read(Section study, TermGroups groups, Faults faults) =>
        new GridReader(study, groups).Read(faults);

    /// <summary>The combinations of levels that the study would have without <c>exclude</c>.</summary>
    public static List<Coordinates> BeforeExclusion(Section study)
    {
        var reader = new GridReader(study, new TermGroups(null));
        IEnumerable<Entry?> designs = study["designs"]?.Entries ?? (IEnumerable<Entry?>)[null];
        return [.. designs.SelectMany(design => reader.Cross(reader.ChosenLevels(design, reader.SectionOf(design))))];
    }

    private static List<Factor> ReadFactors(Section study)
    {
        List<Factor> factors = [];
        void Add(Entry entry)
        {
            if (factors.Exists(factor => factor.Name.Equals(entry.Key, StringComparison.OrdinalIgnoreCase)))
            {
                throw entry.Place.Fault($"there is already a factor called '{entry.Key}'. Choose another name.");
            }
            factors.Add(Factor.Read(entry));
        }

        if (study["designs"] is Node designs)
        {
            factors.Add(DesignFactor(designs));
        }
        var faults = new Faults();
        foreach (Entry entry in study["factors"]?.Entries ?? [])
        {
            faults.Try(() => Add(entry));
        }
        faults.ThrowIfAny();
        return factors;
    }

    /// <summary>Each design is a level, which stands for the design's values or else for its name.</summary>
    private static Factor DesignFactor(Node designs)
    {
        List<Entry> levels = [];
        foreach (Entry design in designs.Entries)
        {
            Node? values = (design.Value as MapNode)?["values"];
            levels.Add(design with { Value = values ?? design.KeyNode });
        }
        var mapping = new MapNode(levels, designs.Place) { Name = "'designs'" };
        return Factor.Read(new Entry(Factor.Design, designs.Place, mapping));
    }

    private Factor FindFactor(string name, Place place) => Factor.Find(factors, name, place);

    private Grid Read(Faults faults)
    {
        string[] declared = [.. study.Required("methods").Items.Select(CellReader.MethodIdOf).Distinct()];
        if (study["designs"] is Node designs)
        {
            foreach (Entry design in designs.Entries)
            {
                AddCells(design, declared, faults);
            }
        }
        else
        {
            AddCells(null, declared, faults);
        }

        // An id that holds a reference is known only from the cells.
        IEnumerable<string> literalIds = declared.Where(id => !id.Contains('$'));
        return new Grid(factors, cells, [.. literalIds.Union(cells.SelectMany(cell => cell.MethodIds))]);
    }

    private Section SectionOf(Entry? design)
    {
        Node written = design is null || design.Value.IsNull ? MapNode.Empty(study.Place) : design.Value;
        return new Section(written, StudyKeys.Design, "a design");
    }

    private void AddCells(Entry? design, string[] declaredMethods, Faults faults)
    {
        Section section = SectionOf(design);
        string[]? methods = section["methods"]?.Items.Select(id => id.OneOf(declaredMethods)).ToArray();
        foreach (Coordinates at in Cross(ChosenLevels(design, section)).Where(at => excluded?.Contains(at) != true))
        {
            if (faults.IsFull)
            {
                break;
            }
            var reader = new CellReader(study, section, factors, common, at, resolutions);
            Cell? cell = faults.Try(() => reader.Read(groups, methods, faults));
            if (cell is not null && cell.Methods.Count > 0)
            {
                cells.Add(cell);
            }
        }
    }

    /// <summary>By factor, the levels that a design names.</summary>
    private Dictionary<string, Node> ChosenLevels(Entry? design, Section section)
    {
        Dictionary<string, Node> chosen = [];
        foreach (Entry entry in section["factors"]?.Entries ?? [])
        {
            chosen.Add(FindFactor(entry.Key, entry.Place).Name, entry.Value);
        }
        if (design is not null)
        {
            chosen[Factor.Design] = design.KeyNode;
        }
        return chosen;
    }

    private List<Coordinates> Cross(Dictionary<string, Node> chosen)
    {
        List<Coordinates> crossed = [new([])];
        foreach (Factor factor in factors)
        {
            IReadOnlyList<Level> levels = factor.Levels;
            if (chosen.TryGetValue(factor.Name, out Node? names))
            {
                levels = [.. factor.Levels.Intersect(names.Items.Select(factor.Find))];
            }
            crossed = [.. crossed.SelectMany(at => Extend(at, factor.Name, levels)).Take(Limits.Cells + 1)];
            if (cells.Count + crossed.Count > Limits.Cells)
            {
                Place place = (study["factors"] ?? study.Node).Place;
                throw place.Fault(
                    $"the grid has more cells than the limit of {Limits.Cells}. Use fewer levels, or several studies."
                );
            }
        }
        return crossed;
    }

    /// <summary>With each level of one more factor, or unchanged where that factor does not exist.</summary>
    private IEnumerable<Coordinates> Extend(Coordinates at, string factor, IReadOnlyList<Level> levels)
    {
        bool isNestedElsewhere = nested.TryGetValue(factor, out Selection? nest) && !nest.Contains(at);
        return levels.Count == 0 || isNestedElsewhere ? [at] : levels.Select(level => at.With(factor, level));
    }
}
