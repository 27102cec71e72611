using Sim.Models.Syntax;

namespace Sim.Models.Sem;

/// <summary>
/// The residual variance of a latent response with scale factor d is 1 / d^2 less the variance that the model explains.
/// As an expression in the free parameters, it gets its derivatives and its checks like any other parameter.
/// </summary>
internal sealed class RemainingVariances
{
    private const int MostParts = 20_000;

    private readonly ParameterTable table;
    private readonly Expression[] values;
    private readonly ILookup<string, int> pathsInto;
    private readonly Dictionary<string, int> unsolvedScales;

    /// <summary>For each variable, the total effects of the residuals on it. Null while they are being found.</summary>
    private readonly Dictionary<string, Dictionary<string, Expression>?> effects = [];

    private RemainingVariances(ParameterTable table, IEnumerable<Expression> values)
    {
        this.table = table;
        this.values = [.. values];
        pathsInto = Positions(p => p.IsPath).ToLookup(k => table.Parameters[k].To);
        unsolvedScales = Positions(p => p.Kind == TermKind.Scaling).ToDictionary(k => table.Parameters[k].Left);
    }

    /// <summary>The values of a table's parameters, with those variances filled in.</summary>
    public static Expression[] Solved(ParameterTable table, IEnumerable<Expression> values)
    {
        var variances = new RemainingVariances(table, values);
        Array.ForEach([.. variances.unsolvedScales.Keys], variances.Solve);
        return variances.values;
    }

    private IEnumerable<int> Positions(Func<Parameter, bool> counts) =>
        Enumerable.Range(0, values.Length).Where(k => counts(table.Parameters[k]));

    private void Solve(string variable)
    {
        if (!unsolvedScales.Remove(variable, out int scale))
        {
            return;
        }
        Dictionary<string, Expression> on = EffectsOn(variable);
        Array.ForEach([.. on.Keys], Solve);
        int own = Positions(p => p.IsVariance && p.Left == variable).Single();
        Expression explained = 0;
        foreach (
            int k in Positions(p => p.Kind == TermKind.Covariance && p.Sides.All(on.ContainsKey)).Where(k => k != own)
        )
        {
            Parameter p = table.Parameters[k];
            explained += (p.IsVariance ? 1 : 2) * on[p.Left] * on[p.Right] * values[k];
        }
        values[own] = 1 / Expression.Power(values[scale], 2) - explained;
        if (values[own].Size > MostParts)
        {
            throw table
                .PlaceOf(variable)
                .Fault($"too many chains of paths lead to the ordered variable '{variable}'. Use fewer, or mlr.");
        }
    }

    private Dictionary<string, Expression> EffectsOn(string variable)
    {
        if (!effects.TryAdd(variable, null))
        {
            return effects[variable]
                ?? throw table
                    .PlaceOf(variable)
                    .Fault(
                        $"a loop of paths through '{variable}' cannot lead to an ordered variable. Remove a path, or use mlr."
                    );
        }
        Dictionary<string, Expression> total = new() { [variable] = 1 };
        foreach (int path in pathsInto[variable].Where(path => values[path] != Expression.Zero))
        {
            foreach ((string source, Expression effect) in EffectsOn(table.Parameters[path].From))
            {
                total[source] = total.GetValueOrDefault(source, 0) + values[path] * effect;
            }
        }
        effects[variable] = total;
        return total;
    }
}
