using Sim.Generators.Marginals;
using Sim.Generators.Populations;
using Sim.Models;
using Sim.Models.Input;
using Sim.Simulation.Yaml;

namespace Sim.Simulation.Kinds;

/// <summary>The keys by which a population gives its observed variables skewness and kurtosis.</summary>
internal static class ShapeKeys
{
    public const double MostSkewness = 10;
    public const double LeastKurtosis = -2;
    public const double MostKurtosis = 200;

    private const string ValeMaurelli = "vale-maurelli";
    private const string ByJohnson = "johnson";

    public static Key Skewness { get; } = new("skewness", "One for all variables, a list, or by variables.", "0");

    public static Key Kurtosis { get; } = new("kurtosis", "Excess kurtosis, given in the same way.", "0");

    public static Key Method { get; } =
        new(
            "shape_method",
            "How they are attained: by cubics of normal scores, by Johnson's curves of them, or by sums of independent variables. "
                + "auto takes the first that can."
        )
        {
            Choices = ["auto", ValeMaurelli, ByJohnson, "independent"],
        };

    public static InputException Impossible(double skewness, double kurtosis, Place place) =>
        place.Fault(
            $"no continuous distribution has skewness {Numbers.Exact(skewness)} with excess kurtosis {Numbers.Exact(kurtosis)}. "
                + "The kurtosis must be clearly above skewness^2 - 2."
        );

    /// <param name="normal">The moments.</param>
    /// <param name="options">The population's keys.</param>
    /// <param name="willBeCut">Whether the variables' distributions are needed, for the moments of their categories.</param>
    public static IPopulation Apply(NormalPopulation normal, Section options, bool willBeCut)
    {
        double[] skewness = VariableValues.Read(options, Skewness.Name, normal.Variables, -MostSkewness, MostSkewness);
        double[] kurtosis = VariableValues.Read(options, Kurtosis.Name, normal.Variables, LeastKurtosis, MostKurtosis);
        string chosen = options.Choice(Method.Name);
        if (skewness.Concat(kurtosis).All(value => value == 0))
        {
            return normal;
        }

        Place place = (options[Kurtosis.Name] ?? options.Required(Skewness.Name)).Place;
        Marginal[] Each(Func<double, double, Marginal?> fit) =>
            [
                .. Marginal
                    .OfShapes(skewness, kurtosis, fit)
                    .Select((own, j) => own ?? throw Impossible(skewness[j], kurtosis[j], place)),
            ];

        IPopulation By(string method, string? remark = null)
        {
            switch (method)
            {
                case ValeMaurelli:
                    var cubics = new NonnormalPopulation(normal, skewness, kurtosis, place);
                    return willBeCut ? new CopulaPopulation(normal, Each(Fleishman.Of), place) : cubics;
                case ByJohnson:
                    return new CopulaPopulation(normal, Each(Johnson.Of), place) { Remark = remark };
                default:
                    return new IndependentSources(normal, skewness, kurtosis, place) { Remark = remark };
            }
        }

        IPopulation? InPlace(string method, Faults faults) =>
            faults.Try(() =>
                By(
                    method,
                    $"Vale and Maurelli's method cannot attain these shapes, so '{method}' makes them. Its higher moments differ. "
                        + $"Write '{Method.Name}: {method}' to use it in every cell."
                )
            );

        if (chosen != "auto")
        {
            return By(chosen);
        }

        // Johnson's curves fail only where every method of normal scores does, so their fault is the one to show.
        var ofJohnson = new Faults();
        IPopulation? found = new Faults().Try(() => By(ValeMaurelli))
            ?? InPlace(ByJohnson, ofJohnson)
            ?? InPlace("independent", new Faults());
        if (found is null)
        {
            ofJohnson.ThrowIfAny();
        }

        return found!;
    }
}
