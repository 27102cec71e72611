using Sim.Generators.Populations;
using Sim.Models.Data;
using Sim.Models.Input;
using Sim.Models.Scales;
using Sim.Numerics;

namespace Sim.Simulation.Conditions;

/// <summary>
/// The population moments of a model's variables where some are products of others. They follow from the
/// cumulants of the parts up to the fourth (Bohrnstedt and Goldberger, 1969).
/// </summary>
internal sealed class ProductMoments(IPopulation population)
{
    /// <summary>Refuses a population whose higher moments are not known.</summary>
    public Moments Of(IReadOnlyList<Scale> scales)
    {
        Linear[][] variables = [.. scales.Select(PartsOf)];
        Moments moments = Moments.Zero(scales.Count);
        for (int j = 0; j < scales.Count; j++)
        {
            moments.Mean[0, j] = variables[j] is [Linear s, Linear t]
                ? s.Mean * t.Mean + Covariance(s, t)
                : variables[j][0].Mean;
            for (int k = 0; k <= j; k++)
            {
                moments.Covariance.SetSymmetric(j, k, Covariance(variables[j], variables[k]));
            }
        }
        if (double.IsNaN(Vectors.Dot(moments.Covariance, moments.Covariance)))
        {
            Scale product = scales.First(scale => scale.Parts is not null);
            throw product.Place.Fault(
                $"the true values of a model with the product '{product.Name}' can be derived only where its parts are "
                    + "normal or have 'distributions' in a model, and no variable is cut or skewed. Give 'true_values'."
            );
        }
        return moments;
    }

    private Linear[] PartsOf(Scale scale) =>
        scale.Parts is (Scale first, Scale second) ? [LinearOf(first), LinearOf(second)] : [LinearOf(scale)];

    private Linear LinearOf(Scale scale)
    {
        (int Variable, double Weight)[] terms =
        [
            .. scale.Items.Select(item =>
                (population.Variables.IndexOf(item.Name), scale.Multiplier * item.Weight * item.Sign)
            ),
        ];
        double offset = scale.Multiplier * scale.Items.Sum(item => item.Weight * item.Offset);
        return new Linear(terms, offset + terms.Sum(term => term.Weight * population.Moments.Mean[0, term.Variable]));
    }

    private double Covariance(Linear[] first, Linear[] second) =>
        (first, second) switch
        {
            ([Linear s, Linear t], [Linear u, Linear v]) => s.Mean * Covariance([t], second)
                + t.Mean * Covariance([s], second)
                + Covariance(s, u) * Covariance(t, v)
                + Covariance(s, v) * Covariance(t, u)
                + u.Mean * Third(v, s, t)
                + v.Mean * Third(u, s, t)
                + Fourth(s, t, u, v),
            ([Linear v], [Linear s, Linear t]) => t.Mean * Covariance(v, s)
                + s.Mean * Covariance(v, t)
                + Third(v, s, t),
            ([_, _], _) => Covariance(second, first),
            _ => Covariance(first[0], second[0]),
        };

    private double Covariance(Linear first, Linear second) =>
        (
            from a in first.Terms
            from b in second.Terms
            select a.Weight * b.Weight * population.Moments.Covariance[a.Variable, b.Variable]
        ).Sum();

    private double Third(Linear any, Linear first, Linear second) =>
        (
            from a in any.Terms
            from b in first.Terms
            from c in second.Terms
            select a.Weight * b.Weight * c.Weight * population.ThirdMoment(a.Variable, b.Variable, c.Variable)
        ).Sum();

    private double Fourth(Linear s, Linear t, Linear u, Linear v) =>
        (
            from a in s.Terms
            from b in t.Terms
            from c in u.Terms
            from d in v.Terms
            select a.Weight
                * b.Weight
                * c.Weight
                * d.Weight
                * population.FourthCumulant(a.Variable, b.Variable, c.Variable, d.Variable)
        ).Sum();

    /// <summary>A weighted sum of the population's variables.</summary>
    private sealed record Linear((int Variable, double Weight)[] Terms, double Mean);
}
