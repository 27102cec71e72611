using Sim.Generators.Marginals;
using Sim.Generators.Populations;
using Sim.Models.Data;
using Sim.Models.Input;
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
    [ThresholdKeys.Thresholds, ThresholdKeys.Units, ShapeKeys.Skewness, ShapeKeys.Kurtosis, ShapeKeys.Method];

    public static IReadOnlyList<Kind<(int Group, int Groups), IPopulation>> All { get; } =
    [
        new(
            "normal",
            "Variables with given means and covariances, which are normal unless a further key shapes them.",
            [
                new("variables", "The names, as in x1..x8, y1..y8."),
                CovarianceKeys.Correlations,
                CovarianceKeys.Given,
                new("means", "One mean for all, or means by variables.", "0"),
                new("variances", "One variance for all, or variances by variables.", "1"),
                DistributionKinds.Key,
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
                DistributionKinds.Key,
                .. Shapes,
            ],
            OfModel
        ),
        new(
            "mplt",
            "Ordinal items from the multidimensional polytomous latent trait model, in classes of equal size.",
            [
                new("traits", "Each trait's items, as in T1: i1..i10."),
                CovarianceKeys.Correlations with
                {
                    Meaning = "Of the traits, within a class. " + CovarianceKeys.Correlations.Meaning,
                },
                new("slopes", "The items' discrimination B: one for all, a list, or by items.", "1"),
                new("locations", "The items' location c, given in the same way.", "0"),
                new("steps", "What each score 1, 2, ... adds to the location."),
                new("class_means", "The mean of every trait in each class. Default: one class with mean 0."),
                new("class_variable", "The name of a last variable that holds the class, numbered from 1."),
            ],
            (options, _) => Mplt(options)
        ),
        new(DataKeys.Id, "The rows of a data file, drawn with replacement.", DataKeys.All, (options, _) =>
            DataKeys.Build(options)
        ),
    ];

    private static IPopulation Normal(Section options)
    {
        string[] variables = options.Required("variables").VariableNames();
        Moments moments = CovarianceKeys.Read(options, variables);
        VariableValues.Read(options, "means", variables).CopyTo(moments.Mean.Row(0));
        double[] variances = VariableValues.Read(options, "variances", variables, least: 0);
        Marginal[] marginals = [.. variables.Select(_ => Marginal.Normal)];
        foreach ((string name, (Marginal marginal, Place place)) in DistributionKinds.Read(options))
        {
            int j = variables.Find(name, place);
            marginals[j] = marginal;
            if (marginal is StepMarginal)
            {
                variances[j] = OwnMoments(marginal.Shape, moments, j, variances[j], place);
            }
        }

        for (int i = 0; i < variables.Length; i++)
        {
            for (int j = 0; j < variables.Length; j++)
            {
                moments.Covariance[i, j] *= Math.Sqrt(variances[i] * variances[j]);
            }
        }

        var normal = new NormalPopulation(variables, moments, CovarianceKeys.PlaceOf(options));
        return marginals.All(marginal => marginal == Marginal.Normal)
            ? Shaped(normal, options)
            : Cut(new CopulaPopulation(normal, marginals, options.PlaceOf(DistributionKinds.Key.Name)), options);
    }

    /// <summary>
    /// Gives a discrete variable its own mean, and returns the factor that gives it its own variance.
    /// </summary>
    private static double OwnMoments(Shape shape, Moments moments, int variable, double factor, Place place)
    {
        double mean = moments.Mean[0, variable];
        double variance = factor * moments.Covariance[variable, variable];
        static bool Conflicts(double given, double usual, double own) =>
            given != usual && !DiscreteVariables.Agrees(given, own);
        if (Conflicts(mean, 0, shape.Mean) || Conflicts(variance, 1, shape.Sd * shape.Sd))
        {
            throw place.Fault(
                $"this distribution has the mean {Numbers.Brief(shape.Mean)} and the variance {Numbers.Brief(shape.Sd * shape.Sd)}. "
                    + "Give its variables no others."
            );
        }

        moments.Mean[0, variable] = shape.Mean;
        return shape.Sd * shape.Sd / moments.Covariance[variable, variable];
    }

    private static IPopulation OfModel(Section options, (int Group, int Groups) among)
    {
        SourceText source = options.Required("model").Source;
        bool hasUnitVariances = options.Flag("unit_variances");
        var model = new PopulationModel(
            source,
            hasUnitVariances,
            among.Group,
            among.Groups,
            DistributionKinds.Read(options)
        );
        if (model.Products.Length > 0)
        {
            return Shapes.FirstOrDefault(key => options.List(key.Name).Count > 0) is Key shape
                ? throw options
                    .Required(shape.Name)
                    .Place.Fault(
                        $"'{shape.Name}' applies to normal variables, and a population with an interaction has none to apply it to. "
                            + "Remove one of the two, or shape the residuals by 'distributions'."
                    )
                : new StructuralPopulation(model, source.Start);
        }

        return model.Marginals.All(marginal => marginal == Marginal.Normal)
            ? Shaped(
                new NormalPopulation(model.Observed, model.Moments, source.Start) { Parameters = model.Values },
                options
            )
            : Cut(new StructuralPopulation(model, options.PlaceOf(DistributionKinds.Key.Name)), options);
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
            CovarianceKeys.StandardMoments(options, traitNames),
            CovarianceKeys.PlaceOf(options)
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

    private static IPopulation Shaped(NormalPopulation normal, Section options)
    {
        double[][] cuts = ThresholdKeys.Read(options, normal);
        bool isCut = cuts.Any(own => own.Length > 0);
        return ShapeKeys.Apply(normal, options, isCut) switch
        {
            IPopulation uncut when !isCut => uncut,
            NormalPopulation => new OrdinalPopulation(normal, cuts),
            IPopulation skewed => new CutPopulation(skewed, cuts),
        };
    }

    /// <summary>For a population that 'distributions' has shaped.</summary>
    private static IPopulation Cut(IPopulation shaped, Section options)
    {
        if (options.Changes(ShapeKeys.Skewness.Name) || options.Changes(ShapeKeys.Kurtosis.Name))
        {
            throw options
                .PlaceOf(DistributionKinds.Key.Name)
                .Fault(
                    "'skewness' and 'kurtosis' cannot go with 'distributions'. Write them in it, as in { x: { skewness: 2, kurtosis: 7 } }."
                );
        }

        double[][] cuts = ThresholdKeys.Read(options, shaped);
        return cuts.Any(own => own.Length > 0) ? new CutPopulation(shaped, cuts) : shaped;
    }
}
