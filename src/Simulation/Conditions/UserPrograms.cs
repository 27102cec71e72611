using Sim.Estimators.External;
using Sim.Models.Input;
using Sim.Simulation.Files;
using Sim.Simulation.Grids;
using Sim.Simulation.Kinds;
using Sim.Simulation.Yaml;

namespace Sim.Simulation.Conditions;

/// <summary>The scripts and programs that a study's methods run.</summary>
internal sealed class UserPrograms(ConditionBuilder builder)
{
    private readonly HashSet<string> announced = [];
    private readonly HashSet<ExternalMethod> started = [];

    /// <summary>
    /// Announces and then starts those of these cells, so that one that fails is refused before work.
    /// </summary>
    public void Start(IEnumerable<Cell> cells, Action<string> announce)
    {
        foreach (Cell cell in cells.Where(cell => cell.Methods.Any(method => method.Kind is "r" or "external")))
        {
            foreach (
                (MethodRecipe recipe, BoundMethod bound) in cell.Methods.Zip(builder.WithSomeMethods(cell).Methods)
            )
            {
                if (bound.Method is not ExternalMethod method || !started.Add(method))
                {
                    continue;
                }
                if (announced.Add(recipe.Id))
                {
                    announce($"the method '{recipe.Id}' runs the study's own code: {Describe(recipe.Options)}.");
                }
                Probe(method, recipe.Options.Place);
            }
        }
    }

    private static string Describe(MapNode options)
    {
        IEnumerable<string> command = options["command"]?.Items.Select(word => word.Text) ?? [Rscript.Name];
        string? script = options[ExternalKinds.Script]?.Text;
        string words = ShellWords.Join(script is null ? command : command.Append(script));
        return script is null && options[ExternalKinds.Code] is not null ? $"{words}, on the text of 'code'" : words;
    }

    private static void Probe(ExternalMethod method, Place place)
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
