using Sim.Models.Input;
using Sim.Models.Sem;
using Sim.Models.Syntax;

namespace Sim.Simulation.Conditions;

/// <summary>
/// The true values of a model with an interaction. Moments do not determine them, so they are the population's
/// parameters of the same names, carried over to the scale and origin that the analysis gives each factor.
/// </summary>
internal sealed class InteractionTruth(ParameterTable table, IReadOnlyDictionary<Term, double> population)
{
    private const double Tolerance = 1e-8;

    public Dictionary<Term, double> Values()
    {
        CheckNames();
        var substitution = new Substitution(table);
        var free = new double[substitution.FreeCount];
        foreach ((Parameter parameter, Expression value) in table.Parameters.Zip(substitution.Values))
        {
            if (value is Symbol symbol)
            {
                free[symbol.Index] = Carried(parameter);
            }
        }
        foreach ((Parameter parameter, Expression value) in table.Parameters.Zip(substitution.Values))
        {
            CheckValue(parameter, value.Evaluate(free));
        }
        return substitution.Outputs.ToDictionary(output => output.Term, output => output.Value.Evaluate(free));
    }

    private void CheckNames()
    {
        foreach (string name in table.Observed.Concat(table.Latent))
        {
            if (!population.ContainsKey(Term.Variance(name)))
            {
                throw table
                    .PlaceOf(name)
                    .Fault(
                        "a model with an interaction takes its true values from a population of kind 'model' with the "
                            + $"same names, and that has no '{name}'. Rename it, or give 'true_values'."
                    );
            }
        }
    }

    private void CheckValue(Parameter parameter, double inModel)
    {
        double inPopulation = Carried(parameter);
        if (!(Math.Abs(inModel - inPopulation) <= Tolerance * (1 + Math.Abs(inPopulation))))
        {
            throw parameter.Place.Fault(
                $"the model sets '{parameter.Term}' to {Numbers.Brief(inModel)} where the population has "
                    + $"{Numbers.Brief(inPopulation)}, so its true values cannot be derived. "
                    + "Make them agree, or give 'true_values'."
            );
        }
    }

    /// <summary>The population may write X:Z as Z:X. What it does not have is 0.</summary>
    private double Given(Parameter p)
    {
        Term reversed = Term.Regression(p.Left, string.Join(':', p.Right.Split(':').Reverse()));
        return population.GetValueOrDefault(p.Term, population.GetValueOrDefault(reversed));
    }

    private double Carried(Parameter p) =>
        p.Kind switch
        {
            TermKind.Covariance => Given(p) * Unit(p.Left) * Unit(p.Right),
            TermKind.Intercept => (Given(p) - Shift(p.Left) + InheritedShift(p.Left)) * Unit(p.Left),
            _ => Given(p) * Unit(p.To) / p.From.Split(':').Aggregate(1.0, (product, name) => product * Unit(name)),
        };

    /// <summary>What the population's variable is multiplied by, through its marker or its fixed variance.</summary>
    private double Unit(string name)
    {
        if (!table.Latent.Contains(name))
        {
            return 1;
        }
        Parameter? marker = table.Parameters.FirstOrDefault(p =>
            p.Kind == TermKind.Loading && p.Left == name && p.Fixed is not (null or 0)
        );
        if (marker?.Fixed is double loading)
        {
            return Given(marker) * Unit(marker.Right) / loading;
        }
        Parameter variance = table.Parameters.First(p => p.IsVariance && p.Left == name);
        return variance.Fixed is double value ? Math.Sqrt(value / Given(variance)) : 1;
    }

    /// <summary>An outcome factor whose intercept is fixed to 0 passes the population's on to its indicators.</summary>
    private double Shift(string name)
    {
        bool isPredictor = table.Parameters.Any(p =>
            p.Kind == TermKind.Regression && p.Right.Split(':').Contains(name)
        );
        if (!table.Latent.Contains(name) || isPredictor)
        {
            return 0;
        }
        Parameter intercept = table.Parameters.First(p => p.Kind == TermKind.Intercept && p.Left == name);
        return intercept.Fixed == 0 ? Given(intercept) : 0;
    }

    private double InheritedShift(string name) =>
        table.Parameters.Where(path => path.IsPath && path.To == name).Sum(path => Given(path) * Shift(path.From));
}
