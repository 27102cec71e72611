using Sim.Generators.Populations;
using Sim.Models.Data;
using Sim.Models.Input;
using Sim.Numerics;
using Sim.Simulation.Yaml;

namespace Sim.Simulation.Kinds;

/// <summary>The populations that a study can name.</summary>
internal static class PopulationKinds
{
    public static Key SampleSize { get; } = new("n", "The number of cases in a data set.");

    private static Key Thresholds { get; } =
        new("thresholds", "Cuts every variable into the categories 1, 2, ... at these standard scores.");

    private static Key[] Shapes { get; } =
    [
        Thresholds,
        new("skewness", "One for all variables, a list, or by variables (Vale-Maurelli). Default: 0."),
        new("kurtosis", "Excess kurtosis, given in the same way. Default: 0."),
    ];

    private static Key Correlations { get; } =
        new("correlations", "Blocks of equal correlations, of which later ones override earlier ones; the rest are 0.")
        {
            Keys =
            [
                new("within", "Variables that all correlate r."),
                new("between", "Two sets of variables: each of one correlates r with each of the other."),
                new("r", "The correlation."),
            ],
        };

    public static IReadOnlyList<Kind<Place, IPopulation>> All { get; } =
    [
        new(
            "normal",
            "Multivariate normal variables with block correlations.",
            [
                new("variables", "The names, as in x1..x8, y1..y8."),
                Correlations,
                new("means", "One mean for all, or means by variables. Default: 0."),
                new("variances", "One variance for all, or variances by variables. Default: 1."),
                .. Shapes,
            ],
            (options, _) => Shaped(Normal(options), options)
        ),
        new(
            "model",
            "A lavaan model with a value for every parameter.",
            [
                new(
                    "model",
                    "The model, as in F =~ 0.7*x1 + 0.8*x2 or Y ~ 0.3*X:Z. Covariances and intercepts that are not written are 0."
                ),
                new(
                    "unit_variances",
                    "Solve each residual variance that is not written so that its variable has variance 1. Default: false."
                ),
                .. Shapes,
            ],
            (options, _) => OfModel(options)
        ),
        new(
            "mplt",
            "Ordinal items from the multidimensional polytomous latent trait model, in classes of equal size.",
            [
                new("traits", "Each trait's items, as in T1: i1..i10."),
                Correlations with
                {
                    Help = "Of the traits, within a class. " + Correlations.Help,
                },
                new("slopes", "The items' discrimination B: one for all, a list, or by items. Default: 1."),
                new("locations", "The items' location c, given in the same way. Default: 0."),
                new("steps", "What each score 1, 2, ... adds to the location."),
                new("class_means", "The mean of every trait in each class. Default: one class with mean 0."),
                new("class_variable", "The name of a last variable that holds the class, numbered from 1."),
            ],
            (options, _) => Mplt(options)
        ),
    ];

    /// <summary>A number for each variable, from one number, a list, or a mapping from variables to numbers.</summary>
    public static double[] ByVariable(
        Node? node,
        IReadOnlyList<string> variables,
        double otherwise,
        double least = double.MinValue,
        double most = double.MaxValue
    )
    {
        if (node is ListNode list)
        {
            return list.Values.Count == variables.Count
                ? [.. list.Values.Select(item => item.Number(least, most))]
                : throw node.Expected($"one number, or {variables.Count} of them");
        }
        double[] values =
        [
            .. Enumerable.Repeat((node as ScalarNode)?.Number(least, most) ?? otherwise, variables.Count),
        ];
        foreach (Entry entry in (node as MapNode)?.Values ?? [])
        {
            Array.ForEach(entry.KeyNode.PositionsIn(variables), j => values[j] = entry.Value.Number(least, most));
        }
        return values;
    }

    private static NormalPopulation Normal(Section options)
    {
        string[] variables = options.Required("variables").VariableNames();
        var moments = new Moments(new Matrix(1, variables.Length), CorrelationMatrix(options, variables));
        ByVariable(options["means"], variables, 0).CopyTo(moments.Mean.Row(0));
        double[] variances = ByVariable(options["variances"], variables, 1, least: 0);
        for (int i = 0; i < variables.Length; i++)
        {
            for (int j = 0; j < variables.Length; j++)
            {
                moments.Covariance[i, j] *= Math.Sqrt(variances[i] * variances[j]);
            }
        }
        return new NormalPopulation(variables, moments, (options["correlations"] ?? options.Node).Place);
    }

    private static IPopulation OfModel(Section options)
    {
        SourceText source = options.Required("model").Source;
        var model = new PopulationModel(source, options.Flag("unit_variances"));
        if (model.Products.Length == 0)
        {
            return Shaped(
                new NormalPopulation(model.Observed, model.Moments, source.Start) { Parameters = model.Values },
                options
            );
        }
        return Shapes.FirstOrDefault(key => options.List(key.Name).Count > 0) is Key shape
            ? throw options
                .Required(shape.Name)
                .Place.Fault(
                    $"'{shape.Name}' applies to normal variables, and a population with an interaction has none to apply it to. Remove one of the two."
                )
            : new InteractionPopulation(model);
    }

    private static MpltPopulation Mplt(Section options)
    {
        IReadOnlyList<Entry> traits = options.Required("traits").Entries;
        (string Name, int Trait)[] items =
        [
            .. traits.SelectMany((trait, q) => trait.Value.VariableNames().Select(name => (name, q))),
        ];
        string[] names = [.. items.Select(item => item.Name)],
            traitNames = [.. traits.Select(trait => trait.Key)];
        string[] variables = [.. names, .. options["class_variable"] is Node given ? [given.Text] : (string[])[]];
        if (names.Length is 0 or > Limits.Variables || variables.FirstRepeated() is not null)
        {
            throw options
                .Required("traits")
                .Place.Fault($"the traits need from 1 to {Limits.Variables} items, each with a name of its own.");
        }
        double[] Few(Node list) =>
            list.Items.Count is > 0 and <= 20
                ? [.. list.Items.Select(item => item.Number(-6, 6))]
                : throw list.Expected("from 1 to 20 numbers");
        double[] slopes = ByVariable(options["slopes"], names, 1, -5, 5),
            locations = ByVariable(options["locations"], names, 0, -6, 6),
            steps = Few(options.Required("steps"));
        return new MpltPopulation(
            variables,
            [
                .. items.Select(
                    (item, j) => new MpltItem(item.Trait, slopes[j], [.. steps.Select(step => locations[j] + step)])
                ),
            ],
            new NormalPopulation(
                traitNames,
                new Moments(new Matrix(1, traits.Count), CorrelationMatrix(options, traitNames)),
                (options["correlations"] ?? options.Node).Place
            ),
            options["class_means"] is Node means ? Few(means) : [0]
        );
    }

    private static Matrix CorrelationMatrix(Section options, string[] variables)
    {
        var correlations = new Matrix(variables.Length, variables.Length);
        correlations.SetIdentity();
        foreach (Section block in options.Children(Correlations.Name))
        {
            IReadOnlyList<Node> sides = (block["within"], block["between"]) switch
            {
                (Node within, null) => [within, within],
                (null, { Items.Count: 2 } between) => between.Items,
                _ => throw block.Place.Fault("a block needs either 'within: x1..x4' or 'between: [x1..x4, y1..y4]'."),
            };
            double r = block.Required("r").Number(-1, 1);
            int[] others = sides[1].PositionsIn(variables);
            foreach (int i in sides[0].PositionsIn(variables))
            {
                foreach (int j in others.Where(j => j != i))
                {
                    correlations[i, j] = correlations[j, i] = r;
                }
            }
        }
        return correlations;
    }

    private static IPopulation Shaped(NormalPopulation normal, Section options)
    {
        double[] cuts = [.. options.List(Thresholds.Name).Select(cut => cut.Number(-8, 8))];
        double[] skewness = ByVariable(options["skewness"], normal.Variables, 0, -10, 10),
            kurtosis = ByVariable(options["kurtosis"], normal.Variables, 0, -2, 200);
        if (skewness.Concat(kurtosis).Any(value => value != 0))
        {
            Place place = (options["kurtosis"] ?? options.Required("skewness")).Place;
            return cuts.Length == 0
                ? new NonnormalPopulation(normal, skewness, kurtosis, place)
                : throw place.Fault(
                    "skewness and kurtosis cannot go with thresholds. Skew ordinal items by uneven thresholds."
                );
        }
        return cuts.Length == 0 ? normal
            : cuts.Length > 100 || cuts.Zip(cuts.Skip(1)).Any(pair => pair.First >= pair.Second)
                ? throw options.Required(Thresholds.Name).Expected("at most 100 increasing numbers")
            : new OrdinalPopulation(normal, cuts);
    }
}
