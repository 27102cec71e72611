using Sim.Models.Input;
using Sim.Models.Sem;

namespace Sim.Simulation.Conditions;

/// <summary>Model text has no ranges: as in lavaan, <c>y1..y4</c> is one name.</summary>
internal static class RangeCheck
{
    /// <summary>Beside one of the variables that it spans, the name can only have been meant as a range.</summary>
    public static void Run(ParameterTable model, IEnumerable<string> introduced, Objections objections)
    {
        foreach (string name in introduced.Where(Names.IsRange))
        {
            Place place = model.PlaceOf(name);
            string message = $"in model text '{name}' is one variable, not a range. Write its names out, or rename it.";
            IEnumerable<string> spanned = new Faults().Try(() => Names.Expand(name, place)) ?? [];
            if (spanned.Intersect(model.Observed.Concat(model.Latent)).Any())
            {
                objections.Refusals.Add(place.Fault(message));
            }
            else
            {
                objections.Warn(place, message);
            }
        }
    }
}
