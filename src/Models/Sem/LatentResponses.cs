using Sim.Models.Input;
using Sim.Models.Syntax;

namespace Sim.Models.Sem;

/// <summary>
/// Turns a model of ordered variables into one of the normal responses behind them, in lavaan's delta parameterization:
/// each has thresholds, an intercept of 0 and a scale factor of 1, and its residual variance is what remains.
/// </summary>
internal static class LatentResponses
{
    public static ParameterTable Of(ParameterTable table)
    {
        CheckWritten(table);
        string[] ordered = [.. table.Observed.Where(table.Ordered.ContainsKey)];
        Parameter Written(Parameter added) => table.Parameters.FirstOrDefault(p => p.Term == added.Term) ?? added;
        Parameter Added(TermKind kind, string left, string right) =>
            new(kind, left, right, table.Syntax.Place) { IsDefault = true };
        Parameter[] parameters =
        [
            .. table
                .Parameters.Where(p => !p.IsOfResponse)
                .Select(p => IsSetByScale(p, table) ? p with { Fixed = 0 } : p),
            .. from name in ordered
            from threshold in ThresholdNames(table.Ordered[name])
            where !table.OmitsThresholds
            select Written(Added(TermKind.Threshold, name, threshold)),
            .. ordered.Select(name => Written(Added(TermKind.Scaling, name, name) with { Fixed = 1 })),
        ];
        ModelParser.CheckCount(parameters.Length, table.Syntax.Place);
        if (table.Observed.Count > Limits.VariablesWithOrdered)
        {
            throw table.Syntax.Place.Fault(
                $"a model with ordered variables can have at most {Limits.VariablesWithOrdered} observed ones."
            );
        }
        return table with { Parameters = parameters, IsOfResponses = true };
    }

    /// <summary>For a model that takes all its variables for numbers.</summary>
    public static void Refuse(IEnumerable<Parameter> parameters)
    {
        if (parameters.FirstOrDefault(p => p.IsOfResponse) is Parameter written)
        {
            throw written.Place.Fault(
                $"'{written.Term}' is not supported here: thresholds and scaling factors are for variables that are declared ordered, "
                    + "under wlsmv, ulsmv or wls."
            );
        }
    }

    /// <summary>The 0 of a residual variance only holds its place for <see cref="RemainingVariances"/>.</summary>
    private static bool IsSetByScale(Parameter p, ParameterTable table) =>
        p.IsDefault && (p.IsVariance || p.Kind == TermKind.Intercept) && table.Ordered.ContainsKey(p.Left);

    private static IEnumerable<string> ThresholdNames(double[] categories) =>
        Enumerable.Range(1, categories.Length - 1).Select(k => "t" + Numbers.Whole(k));

    private static void CheckWritten(ParameterTable table)
    {
        Refuse(table.Parameters.Where(p => !table.Ordered.ContainsKey(p.Left)));
        foreach (Parameter p in table.Parameters.Where(p => !p.IsDefault && table.Ordered.ContainsKey(p.Left)))
        {
            string[] thresholds = [.. ThresholdNames(table.Ordered[p.Left])];
            if (p.IsVariance)
            {
                throw p.Place.Fault(
                    $"the residual variance of the ordered variable '{p.Left}' follows from its scale. Remove '{p.Term}'."
                );
            }
            if (p.Kind == TermKind.Threshold && !thresholds.Contains(p.Right))
            {
                throw p.Place.Fault(
                    $"'{p.Left}' has {thresholds.Length + 1} categories, so its thresholds are t1 to {thresholds[^1]}. Remove '{p.Right}'."
                );
            }
            if (p.Kind == TermKind.Scaling && (p.Left != p.Right || p.Fixed <= 0))
            {
                throw p.Place.Fault(
                    $"a scaling factor is positive and belongs to one variable, as in '{p.Left} ~*~ 1*{p.Left}'."
                );
            }
        }
        if (
            table.Observed.FirstOrDefault(name =>
                name.Split(':') is [_, _] parts && parts.Any(table.Ordered.ContainsKey)
            )
            is string product
        )
        {
            throw table
                .PlaceOf(product)
                .Fault($"the product '{product}' has an ordered part. Do not declare that one ordered.");
        }
    }
}
