using Sim.Generators.Marginals;
using Sim.Models.Input;
using Sim.Simulation.Yaml;

namespace Sim.Simulation.Kinds;

/// <summary>The distributions that a population can give its variables or residuals.</summary>
internal static class DistributionKinds
{
    private const string Skewed = "skewed";
    private const double SmallestChance = 1e-6;

    /// <summary>Chances that are written to two decimals may miss a sum of 1 by this much.</summary>
    private const double SumTolerance = 0.011;

    public static Key Key { get; } =
        new(
            "distributions",
            "Distributions by variables, as in { x: { kind: binary, p: 0.3 }, F: { skewness: 2, kurtosis: 7 } }; see 'sim list distributions'. "
                + "In a model they are those of the residuals, and so of a predictor or factor that nothing explains."
        );

    public static IReadOnlyList<Kind<Place, Marginal>> All { get; } =
    [
        new("binary", "The values 0 and 1.", [new("p", "The chance of 1.", "0.5")], (options, _) => Binary(options)),
        new(
            "categories",
            "Given values with given chances.",
            [new("chances", "One for each category."), new("values", "In increasing order. Default: 1, 2, ...")],
            (options, _) => Categories(options)
        ),
        new("poisson", "Counts.", [new("mean", "Their mean.", "1")], (options, _) =>
            NamedMarginals.Counts(options.Value("mean").Number(0.001, 100))
        ),
        new(
            Skewed,
            "Fleishman's cubic, or where there is none Johnson's curve.",
            [
                ShapeKeys.Skewness with
                {
                    Meaning = "The skewness.",
                },
                ShapeKeys.Kurtosis with
                {
                    Meaning = "The excess kurtosis.",
                },
            ],
            OfShape
        ),
        new(
            "uniform",
            "Uniform, like the next ones with the mean and variance that the population gives it.",
            [],
            (_, _) => NamedMarginals.Uniform()
        ),
        new("exponential", "Exponential.", [], (_, _) => NamedMarginals.Exponential()),
        new("lognormal", "Lognormal.", [new("sdlog", "The SD of its logarithm.", "1")], (options, _) =>
            NamedMarginals.Lognormal(options.Value("sdlog").Number(0.01, 1.5))
        ),
        new("t", "Student's t.", [new("df", "Its degrees of freedom.", "5")], (options, _) =>
            NamedMarginals.StudentT(options.Value("df").Number(3, 1000))
        ),
        new("chisq", "Chi-square.", [new("df", "Its degrees of freedom.", "3")], (options, _) =>
            NamedMarginals.ChiSquare(options.Value("df").Number(0.5, 1000))
        ),
        new("gamma", "Gamma.", [new("shape", "Its shape.", "2")], (options, _) =>
            NamedMarginals.ChiSquare(2 * options.Value("shape").Number(0.25, 500))
        ),
        new("gaussian", "Normal, as for a level that leaves a variable as it is.", [], (_, _) => Marginal.Normal),
    ];

    /// <summary>By variable. A later entry takes the place of an earlier one.</summary>
    public static Dictionary<string, (Marginal Marginal, Place Place)> Read(Section population)
    {
        Dictionary<string, (Marginal, Place)> given = [];
        foreach (Entry entry in (population[Key.Name]?.Entries ?? []).Where(entry => !entry.Value.IsNull))
        {
            MapNode written = MapNode.FromShorthand(entry.Value, "kind");
            written = written["kind"]?.Text switch
            {
                null => written.With("kind", Skewed),
                "normal" => written.With("kind", "gaussian"),
                _ => written,
            };
            (Kind<Place, Marginal> kind, Section options) = Kind.Open(written, All, "distribution");
            Marginal marginal = kind.Build(options, entry.Place);
            Array.ForEach(entry.KeyNode.VariableNames(), name => given[name] = (marginal, entry.Place));
        }

        return given;
    }

    private static StepMarginal Binary(Section options)
    {
        double p = options.Value("p").Number(SmallestChance, 1 - SmallestChance);
        return StepMarginal.WithChances([0, 1], [1 - p, p]);
    }

    private static StepMarginal Categories(Section options)
    {
        Node written = options.Required("chances");
        double[] chances = [.. written.Items.Select(chance => chance.Number(SmallestChance, 1))];
        if (chances.Length is < 2 or > Limits.Categories || Math.Abs(chances.Sum() - 1) > SumTolerance)
        {
            throw written.Place.Fault(
                $"give from 2 to {Limits.Categories} chances with a sum of 1. These {chances.Length} add up to {Numbers.Brief(chances.Sum())}."
            );
        }

        double[] values = options["values"]?.Items.Select(value => value.Number(-1e9, 1e9)).ToArray()
            ?? [.. Enumerable.Range(1, chances.Length)];
        if (values.Length != chances.Length || values.Zip(values.Skip(1)).Any(pair => pair.First >= pair.Second))
        {
            throw options.Required("values").Expected($"{chances.Length} increasing numbers");
        }

        return StepMarginal.WithChances(values, [.. chances.Select(chance => chance / chances.Sum())]);
    }

    private static Marginal OfShape(Section options, Place place)
    {
        double skewness = options.Value("skewness").Number(-ShapeKeys.MostSkewness, ShapeKeys.MostSkewness);
        double kurtosis = options.Value("kurtosis").Number(ShapeKeys.LeastKurtosis, ShapeKeys.MostKurtosis);
        return Fleishman.OrJohnson(skewness, kurtosis) ?? throw ShapeKeys.Impossible(skewness, kurtosis, place);
    }
}
