using Sim.Models.Syntax;

namespace Sim.Models.Sem;

/// <summary>A growth model has the same text as a factor model, and differs only in the function that fits it.</summary>
internal static class GrowthLook
{
    private const int FewestOccasions = 3;

    /// <summary>
    /// Says so if one factor has all its loadings fixed to 1, another has unequal fixed loadings on the same variables,
    /// and the model is silent on their means. Null otherwise.
    /// </summary>
    public static string? Of(ParameterTable table)
    {
        IGrouping<string, Parameter>[] factors =
        [
            .. table.Syntax.Parameters.Where(p => p.Kind == TermKind.Loading).GroupBy(p => p.Left),
        ];
        foreach (IGrouping<string, Parameter> level in factors.Where(IsLevel))
        {
            string[] occasions = [.. level.Select(p => p.Right)];
            bool hasMeans = table.Syntax.Parameters.Any(p =>
                p.Kind == TermKind.Intercept && (p.Left == level.Key || occasions.Contains(p.Left))
            );
            if (!hasMeans && factors.FirstOrDefault(factor => IsSlope(factor, occasions))?.Key is string slope)
            {
                return $"this looks like a growth model, but under the defaults of sem the means of '{level.Key}' and "
                    + $"'{slope}' are fixed to 0.";
            }
        }
        return null;
    }

    private static bool IsLevel(IEnumerable<Parameter> loadings) =>
        loadings.Count() >= FewestOccasions && loadings.All(p => p.Fixed == 1);

    private static bool IsSlope(IEnumerable<Parameter> loadings, string[] occasions) =>
        loadings.All(p => occasions.Contains(p.Right))
        && loadings.Select(p => p.Fixed).OfType<double>().Distinct().Count() > 1;
}
