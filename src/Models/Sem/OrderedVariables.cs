using Sim.Models.Input;

namespace Sim.Models.Sem;

/// <summary>Declares variables ordered.</summary>
internal static class OrderedVariables
{
    /// <summary>Those of a model. The others may be items of its scales, or auxiliary.</summary>
    public static ParameterTable In(ParameterTable table, IReadOnlyDictionary<string, double[]> ordered) =>
        table with
        {
            Ordered = ordered.Where(each => table.Observed.Contains(each.Key)).ToDictionary(),
        };

    /// <summary>The values that a variable can have, in order, if there are neither too few nor too many.</summary>
    public static double[] Checked(string name, double[] categories, Place place) =>
        categories.Length is >= 2 and <= Limits.Categories
            ? categories
            : throw place.Fault(
                $"an ordered variable needs from 2 to {Limits.Categories} categories, and '{name}' has {categories.Length}. Leave it out."
            );
}
