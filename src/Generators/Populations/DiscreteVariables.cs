using Sim.Generators.Marginals;
using Sim.Models.Input;
using Sim.Models.Syntax;

namespace Sim.Generators.Populations;

/// <summary>
/// A discrete variable keeps its own values, so its distribution gives its mean and variance in a model.
/// </summary>
internal static class DiscreteVariables
{
    /// <summary>A written moment may differ by this share, as one that is rounded does.</summary>
    private const double Tolerance = 0.005;

    public static bool Agrees(double written, double own) => Math.Abs(written - own) <= Tolerance * Math.Abs(own);

    public static List<Parameter> WithOwnMoments(
        IEnumerable<Parameter> written,
        IReadOnlyDictionary<string, (Marginal Marginal, Place Place)> distributions
    )
    {
        List<Parameter> parameters = [.. written];
        string[] variables = [.. parameters.SelectMany(p => p.Sides).SelectMany(side => side.Split(':')).Distinct()];
        foreach (
            (string name, (Marginal marginal, Place place)) in distributions.Where(each =>
                each.Value.Marginal is StepMarginal
            )
        )
        {
            variables.Find(name, place);
            if (parameters.Find(p => p.IsPath && p.To == name) is Parameter path)
            {
                throw path.Place.Fault(
                    $"'{name}' has a discrete distribution, so nothing can explain it. Give it a covariance, or cut it by 'thresholds'."
                );
            }

            Set(new Parameter(TermKind.Intercept, name, "", place) { Fixed = marginal.Shape.Mean }, parameters);
            Set(
                new Parameter(TermKind.Covariance, name, name, place) { Fixed = Math.Pow(marginal.Shape.Sd, 2) },
                parameters
            );
        }

        return parameters;
    }

    private static void Set(Parameter own, List<Parameter> parameters)
    {
        double value = own.Fixed!.Value;
        if (parameters.Find(p => p.Term == own.Term) is { Fixed: double given } written && !Agrees(given, value))
        {
            throw written.Place.Fault(
                $"the distribution of '{own.Left}' gives '{own.Term}' the value {Numbers.Brief(value)}. Remove it here."
            );
        }

        parameters.RemoveAll(p => p.Term == own.Term);
        parameters.Add(own);
    }
}
