using Sim.Generators.Populations;
using Sim.Models.Data;
using Sim.Models.Input;
using Sim.Numerics;
using Sim.Simulation.Grids;
using Sim.Simulation.Yaml;

namespace Sim.Simulation.Kinds;

/// <summary>The populations that a study can name.</summary>
internal static class PopulationKinds
{
    // Limits of the MPLT model. The range of the trait bounds locations, steps and class means.
    private const int MostStepsOrClasses = 20;
    private const double LargestSlope = 5;
    private const double TraitRange = 6;

    public static Key SampleSize { get; } = new("n", "The number of cases in a data set, or in each of its groups.");

    /// <summary>The keys that every kind has.</summary>
    public static Key[] Shared { get; } = [SampleSize, PopulationGroups.Groups, PopulationGroups.Variable];

    private static Key[] Shapes { get; } =
    [
        ThresholdKeys.Thresholds,
        ThresholdKeys.Units,
        new("skewness", "One for all variables, a list, or by variables (Vale-Maurelli).", "0"),
        new("kurtosis", "Excess kurtosis, given in the same way.", "0"),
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

    public static IReadOnlyList<Kind<(int Group, int Groups), IPopulation>> All { get; } =
    [
        new(
            "normal",
            "Multivariate normal variables with block correlations.",
            [
                new("variables", "The names, as in x1..x8, y1..y8."),
                Correlations,
                new("means", "One mean for all, or means by variables.", "0"),
                new("variances", "One variance for all, or variances by variables.", "1"),
                .. Shapes,
            ],
            (options, _) => Normal(options)
        ),
        new(
            "model",
            "A lavaan model with a value for every parameter.",
            [
                new(
                    "model",
                    "The model, as in F =~ 0.7*x1 + 0.8*x2 or Y ~ 0.3*X:Z. "
                        + "Covariances and intercepts that are not written are 0."
                ),
                new(
                    "unit_variances",
                    "Solve each residual variance that is not written so that its variable has variance 1.",
                    "false"
                ),
                .. Shapes,
            ],
            OfModel
        ),
        new(
            "mplt",
            "Ordinal items from the multidimensional polytomous latent trait model, in classes of equal size.",
            [
                new("traits", "Each trait's items, as in T1: i1..i10."),
                Correlations with
                {
                    Meaning = "Of the traits, within a class. " + Correlations.Meaning,
                },
                new("slopes", "The items' discrimination B: one for all, a list, or by items.", "1"),
                new("locations", "The items' location c, given in the same way.", "0"),
                new("steps", "What each score 1, 2, ... adds to the location."),
                new("class_means", "The mean of every trait in each class. Default: one class with mean 0."),
                new("class_variable", "The name of a last variable that holds the class, numbered from 1."),
            ],
            (options, _) => Mplt(options)
        ),
    ];

    private static IPopulation Normal(Section options)
    {
        string[] variables = options.Required("variables").VariableNames();
        Moments moments = StandardMoments(options, variables);
        VariableValues.Read(options, "means", variables).CopyTo(moments.Mean.Row(0));
        double[] variances = VariableValues.Read(options, "variances", variables, least: 0);
        for (int i = 0; i < variables.Length; i++)
        {
            for (int j = 0; j < variables.Length; j++)
            {
                moments.Covariance[i, j] *= Math.Sqrt(variances[i] * variances[j]);
            }
        }
        return Shaped(new NormalPopulation(variables, moments, PlaceOfCorrelations(options)), options);
    }

    private static IPopulation OfModel(Section options, (int Group, int Groups) among)
    {
        SourceText source = options.Required("model").Source;
        var model = new PopulationModel(source, options.Flag("unit_variances"), among.Group, among.Groups);
        if (model.Products.Length == 0)
        {
            var normal = new NormalPopulation(model.Observed, model.Moments, source.Start)
            {
                Parameters = model.Values,
            };
            return Shaped(normal, options);
        }
        if (Shapes.FirstOrDefault(key => options.List(key.Name).Count > 0) is Key shape)
        {
            Place place = options.Required(shape.Name).Place;
            throw place.Fault(
                $"'{shape.Name}' applies to normal variables, "
                    + "and a population with an interaction has none to apply it to. Remove one of the two."
            );
        }
        return new InteractionPopulation(model);
    }

    private static MpltPopulation Mplt(Section options)
    {
        Node traits = options.Required("traits");
        List<string> names = [];
        List<int> traitOfItem = [];
        foreach ((int index, Entry trait) in traits.Entries.Index())
        {
            string[] own = trait.Value.VariableNames();
            names.AddRange(own);
            traitOfItem.AddRange(Enumerable.Repeat(index, own.Length));
        }
        string[] variables = options["class_variable"] is Node given ? [.. names, given.Text] : [.. names];
        if (names.Count is 0 or > Limits.Variables || variables.FirstRepeated() is not null)
        {
            throw traits.Place.Fault(
                $"the traits need from 1 to {Limits.Variables} items, each with a name of its own."
            );
        }

        MpltItem[] items = MpltItems(options, names, traitOfItem);
        string[] traitNames = [.. traits.Entries.Select(trait => trait.Key)];
        var withinClass = new NormalPopulation(
            traitNames,
            StandardMoments(options, traitNames),
            PlaceOfCorrelations(options)
        );
        double[] classMeans = options["class_means"] is Node means ? TraitValues(means) : [0];
        return new MpltPopulation(variables, items, withinClass, classMeans);
    }

    private static MpltItem[] MpltItems(Section options, List<string> names, List<int> traitOfItem)
    {
        double[] slopes = VariableValues.Read(options, "slopes", names, -LargestSlope, LargestSlope);
        double[] locations = VariableValues.Read(options, "locations", names, -TraitRange, TraitRange);
        double[] steps = TraitValues(options.Required("steps"));
        var items = new MpltItem[names.Count];
        for (int j = 0; j < items.Length; j++)
        {
            items[j] = new MpltItem(traitOfItem[j], slopes[j], [.. steps.Select(step => locations[j] + step)]);
        }
        return items;
    }

    private static double[] TraitValues(Node list)
    {
        if (list.Items.Count is 0 or > MostStepsOrClasses)
        {
            throw list.Expected($"from 1 to {MostStepsOrClasses} numbers");
        }
        return [.. list.Items.Select(item => item.Number(-TraitRange, TraitRange))];
    }

    private static Place PlaceOfCorrelations(Section options) => (options[Correlations.Name] ?? options.Node).Place;

    /// <summary>Means of 0, variances of 1, and the blocks of correlations.</summary>
    private static Moments StandardMoments(Section options, string[] variables)
    {
        var correlations = new Matrix(variables.Length, variables.Length);
        correlations.SetIdentity();
        foreach (Section block in options.Children(Correlations.Name))
        {
            IReadOnlyList<Node> sides = SidesOf(block);
            double r = block.Required("r").Number(-1, 1);
            int[] others = sides[1].PositionsIn(variables);
            foreach (int i in sides[0].PositionsIn(variables))
            {
                foreach (int j in others.Where(j => j != i))
                {
                    correlations[i, j] = r;
                    correlations[j, i] = r;
                }
            }
        }
        return new Moments(new Matrix(1, variables.Length), correlations);
    }

    /// <summary>The two sets of variables that a block correlates.</summary>
    private static IReadOnlyList<Node> SidesOf(Section block)
    {
        Node? within = block["within"];
        Node? between = block["between"];
        if (within is not null && between is null)
        {
            return [within, within];
        }
        if (within is null && between?.Items.Count == 2)
        {
            return between.Items;
        }
        throw block.Place.Fault("a block needs either 'within: x1..x4' or 'between: [x1..x4, y1..y4]'.");
    }

    private static IPopulation Shaped(NormalPopulation normal, Section options)
    {
        double[][] cuts = ThresholdKeys.Read(options, normal);
        bool isCut = cuts.Any(own => own.Length > 0);
        double[] skewness = VariableValues.Read(options, "skewness", normal.Variables, least: -10, most: 10);
        double[] kurtosis = VariableValues.Read(options, "kurtosis", normal.Variables, least: -2, most: 200);
        if (skewness.Concat(kurtosis).Any(value => value != 0))
        {
            Place place = (options["kurtosis"] ?? options.Required("skewness")).Place;
            if (isCut)
            {
                throw place.Fault(
                    "skewness and kurtosis cannot go with thresholds. Skew ordinal items by uneven thresholds."
                );
            }
            return new NonnormalPopulation(normal, skewness, kurtosis, place);
        }
        return isCut ? new OrdinalPopulation(normal, cuts) : normal;
    }
}
