using Sim.Models.Input;
using Sim.Models.Sem;
using Sim.Models.Syntax;

namespace Sim.Simulation.Conditions;

/// <summary>
/// The true values of a model with an interaction. Moments do not determine them, so they are the population's parameters
/// of the same names, carried over to the scale and origin that the analysis gives each factor.
/// </summary>
internal sealed class InteractionTruth(ParameterTable table, IReadOnlyDictionary<Term, double> population)
{
    public Dictionary<Term, double> Values()
    {
        if (
            table.Observed.Concat(table.Latent).FirstOrDefault(name => !population.ContainsKey(Term.Variance(name)))
            is string unknown
        )
        {
            throw table
                .PlaceOf(unknown)
                .Fault(
                    $"a model with an interaction takes its true values from a population of kind 'model' with the same names, and that has no '{unknown}'. Rename it, or give 'true_values'."
                );
        }
        var substitution = new Substitution(table);
        var free = new double[substitution.FreeCount];
        foreach (
            (Parameter p, Expression value) in table
                .Parameters.Zip(substitution.Values)
                .Where(pair => pair.Second is Symbol)
        )
        {
            free[((Symbol)value).Index] = Carried(p);
        }
        foreach ((Parameter p, Expression value) in table.Parameters.Zip(substitution.Values))
        {
            if (!(Math.Abs(value.Evaluate(free) - Carried(p)) <= 1e-8 * (1 + Math.Abs(Carried(p)))))
            {
                throw p.Place.Fault(
                    $"the model sets '{p.Term}' to {Numbers.Brief(value.Evaluate(free))} where the population has {Numbers.Brief(Carried(p))}, so its true values cannot be derived. Make them agree, or give 'true_values'."
                );
            }
        }
        return substitution.Outputs.ToDictionary(output => output.Term, output => output.Value.Evaluate(free));
    }

    private double Given(Parameter p) =>
        population.GetValueOrDefault(
            p.Term,
            population.GetValueOrDefault(Term.Regression(p.Left, string.Join(':', p.Right.Split(':').Reverse())))
        );

    private double Carried(Parameter p) =>
        p.Kind switch
        {
            TermKind.Covariance => Given(p) * Unit(p.Left) * Unit(p.Right),
            TermKind.Intercept => (
                Given(p)
                - Shift(p.Left)
                + table
                    .Parameters.Where(path => path.IsPath && path.To == p.Left)
                    .Sum(path => Given(path) * Shift(path.From))
            ) * Unit(p.Left),
            _ => Given(p) * Unit(p.To) / p.From.Split(':').Aggregate(1.0, (product, name) => product * Unit(name)),
        };

    /// <summary>What the population's variable is multiplied by, through its marker or its fixed variance.</summary>
    private double Unit(string name) =>
        !table.Latent.Contains(name) ? 1
        : table.Parameters.FirstOrDefault(p =>
            p.Kind == TermKind.Loading && p.Left == name && p.Fixed is not (null or 0)
        )
            is Parameter marker
            ? Given(marker) * Unit(marker.Right) / marker.Fixed!.Value
        : table.Parameters.First(p => p.IsVariance && p.Left == name) is { Fixed: double variance } own
            ? Math.Sqrt(variance / Given(own))
        : 1;

    /// <summary>An outcome factor whose intercept is fixed to 0 passes the population's on to its indicators.</summary>
    private double Shift(string name) =>
        table.Latent.Contains(name)
        && !table.Parameters.Any(p => p.Kind == TermKind.Regression && p.Right.Split(':').Contains(name))
        && table.Parameters.First(p => p.Kind == TermKind.Intercept && p.Left == name) is { Fixed: 0 } intercept
            ? Given(intercept)
            : 0;
}
