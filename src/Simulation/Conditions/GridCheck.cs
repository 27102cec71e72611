using Sim.Models.Input;
using Sim.Simulation.Grids;
using Sim.Simulation.Studies;
using Sim.Simulation.Yaml;

namespace Sim.Simulation.Conditions;

/// <summary>Finds what a study declares for cells that it does not have.</summary>
internal sealed class GridCheck(Study study, Objections objections)
{
    private readonly IReadOnlyList<Cell> cells = study.Grid.Cells;
    private readonly IReadOnlyList<Entry> designs = study.Keys["designs"]?.Entries ?? [];

    public void Run()
    {
        CheckLevels();
        CheckExclusions();
        CheckMethods();
        CheckWhere(study.Keys["missingness"], cells, "mechanism");
        CheckWhere(study.Keys["published"]?["causes"], cells, "cause");
        foreach (Entry design in designs.Where(design => design.Value is MapNode))
        {
            Cell[] own = [.. cells.Where(cell => cell.At[Factor.Design]?.Name == design.Key)];
            CheckWhere(design.Value["missingness"], own, "mechanism");
        }
        foreach (Key key in StudyKeys.Data.Concat(StudyKeys.Analysis).Where(_ => designs.Count > 0))
        {
            bool isReplaced = designs.All(design => (design.Value as MapNode)?[key.Name] is not null);
            objections.Idle(isReplaced, study.Keys, key.Name, "here, since every design has its own");
        }
    }

    private void CheckLevels()
    {
        foreach (Factor factor in study.Grid.Factors)
        {
            HashSet<string?> present = [.. cells.Select(cell => cell.At[factor.Name]?.Key)];
            Level[] absent = [.. factor.Levels.Where(level => !present.Contains(level.Key))];
            if (absent.Length > 0)
            {
                objections.Warn(
                    absent[0].Value.Place,
                    $"no cell has {factor.Name}={string.Join(',', absent.Select(level => level.Name))}. Remove the "
                        + "level, or check 'exclude', 'nested', 'designs' and the methods' 'where'."
                );
            }
        }
    }

    private void CheckExclusions()
    {
        if (study.Keys["exclude"] is not Node exclude)
        {
            return;
        }
        List<Coordinates> all = GridReader.BeforeExclusion(study.Keys);
        foreach (Node condition in exclude.Items)
        {
            if (!all.Exists(new Selection(condition, study.Grid.Factors).Contains))
            {
                objections.Warn(condition.Place, "this entry of 'exclude' meets no cell. Correct it, or remove it.");
            }
        }
    }

    private void CheckMethods()
    {
        CheckWhere(study.Keys["methods"], cells, "method");
        HashSet<string> present = [.. cells.SelectMany(cell => cell.MethodIds)];
        foreach (Node method in study.Keys.List("methods").Where(method => IsMet(method, cells)))
        {
            string id = CellReader.MethodIdOf(method);
            if (!id.Contains('$') && !present.Contains(id))
            {
                objections.Warn(method.Place, $"no cell has the method '{id}'. Add it to a design, or remove it.");
            }
        }
        foreach (Place place in study.Source.ReplacedCode)
        {
            objections.Warn(place, "'code' has no effect beside 'script', whose file is run. Remove one of the two.");
        }
    }

    private void CheckWhere(Node? list, IReadOnlyList<Cell> among, string what)
    {
        foreach (Node item in (list?.Items ?? []).Where(item => !IsMet(item, among)))
        {
            objections.Warn(item.Place, $"no cell meets the 'where' of this {what}. Correct it, or remove the {what}.");
        }
    }

    private bool IsMet(Node item, IReadOnlyList<Cell> among)
    {
        // What no cell uses has never been read, so its 'where' may be faulty.
        Selection? where = new Faults().Try(() => new Selection((item as MapNode)?["where"], study.Grid.Factors));
        return where is not null && among.Any(cell => where.Contains(cell.At));
    }
}
