using Sim.Simulation.Grids;
using Sim.Simulation.Kinds;
using Sim.Simulation.Studies;
using Sim.Simulation.Yaml;

namespace Sim.Simulation.Store;

/// <summary>All that a row depends on, in one form however the study writes it.</summary>
internal static class Recipes
{
    public static MapNode EssenceOf(Cell cell)
    {
        MapNode recipe = Defaults.Essence(cell.Recipe, StudyKeys.Analysis);
        if (recipe["population"] is Node population)
        {
            recipe = recipe.With("population", EssenceOf(population, PopulationKinds.All));
        }
        Node[] mechanisms = [.. recipe["missingness"]!.Items.Select(item => EssenceOf(item, MechanismKinds.All))];
        return recipe.With("missingness", new ListNode(mechanisms, recipe.Place));
    }

    public static MapNode EssenceOf(MethodRecipe method) => Defaults.Essence(method.Options, KeysOf(method.Kind));

    /// <summary>A kind that a C# program registers has none.</summary>
    public static IReadOnlyList<Key> KeysOf(string methodKind) =>
        methodKind is "r" or "external"
            ? ExternalKinds.Keys
            : MethodKinds.All.FirstOrDefault(kind => kind.Id == methodKind)?.Keys ?? [];

    private static Node EssenceOf(Node node, IEnumerable<Kind> kinds)
    {
        if (node is not MapNode options)
        {
            return node;
        }
        Kind? kind = kinds.FirstOrDefault(each => each.Id == options["kind"]?.Canonical);
        return Defaults.Essence(options, kind?.Keys ?? []);
    }
}
