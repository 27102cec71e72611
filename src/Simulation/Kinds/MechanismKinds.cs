using Sim.Generators.Missingness;
using Sim.Generators.Populations;
using Sim.Models.Input;
using Sim.Simulation.Yaml;

namespace Sim.Simulation.Kinds;

/// <summary>The missingness mechanisms that a study can name.</summary>
internal static class MechanismKinds
{
    private const int MostQuantileGroups = 100;
    private const double LargestSlope = 20;

    public static Key Items { get; } = new("items", "The variables that go missing.");

    private static Key Rate { get; } = new("rate", "The share of each item's values that is missing.");

    public static Key Together { get; } = new("together", "The items go missing in the same rows.", "false");

    private static Key Given { get; } = new("given", "The variable that missingness depends on, as a standard score.");

    public static Key GivenAs { get; } =
        new(
            "given_as",
            "Whether standard scores are taken before any cutting or skewing, or from the values that the analyst sees."
        )
        {
            Choices = ["underlying", "observed"],
        };

    private static Key TailKey { get; } =
        new("tail", "Which side of the cutoff is at risk.") { Choices = ["upper", "lower", "both"] };

    public static IReadOnlyList<Kind<IPopulation, IMechanism>> All { get; } =
    [
        new("mcar", "Missing completely at random.", [Items, Rate, Together], Mcar),
        new(
            "cutoff",
            "MAR: rows beyond a population quantile of another variable lose values with a fixed chance.",
            [
                Items,
                Rate,
                Together,
                Given,
                GivenAs,
                TailKey,
                new("strength", "The chance of deletion in a row at risk; the share at risk is rate / strength.", "1"),
            ],
            OnChosenScores(Cutoff)
        ),
        new(
            "block",
            "The items go missing together in exactly rate x n rows, "
                + "drawn from all rows (MCAR) or from those beyond a cutoff (MAR).",
            [
                Items,
                Rate,
                Given,
                GivenAs,
                TailKey,
                new("cutoff", "The standard score beyond which a row is at risk.", "0"),
            ],
            OnChosenScores(Block)
        ),
        new(
            "quantile",
            "MAR: the chance of deletion depends on a row's quantile group in the sample, "
                + "on one variable or the mean of several.",
            [
                Items,
                Together,
                new("given", "The variables whose standard scores are averaged and ranked."),
                GivenAs,
                new("chances", "The chance in each group, from the lowest to the highest."),
            ],
            OnChosenScores(Quantile)
        ),
        new(
            "logistic",
            "MAR or MNAR: log odds linear in standard scores, with the intercept solved for the rate.",
            [
                Items,
                Rate,
                Together,
                new("given", "The variables that missingness depends on."),
                GivenAs,
                new("slopes", "Their slopes: one for all, a list, or by variables.", "1"),
                new(
                    "own_slope",
                    "The slope on the item's own score, which makes it MNAR. Default: 0, or 1 without 'given'."
                ),
            ],
            OnChosenScores(Logistic)
        ),
        new(
            "forms",
            "Planned missingness: cases are dealt evenly to forms, each of which omits some items.",
            [new("omit", "For each form, the items that it omits; [] for a complete form.")],
            Forms
        ),
        new(
            "weighted",
            "Exactly rate x n x items values, "
                + "drawn with chances proportional to weights that can depend on class, item and score.",
            [
                Items,
                Rate,
                new("weights", "Rules whose weights multiply; a value that no rule covers has weight 1.")
                {
                    Keys =
                    [
                        new("items", "The items that the rule covers. Default: all."),
                        new("given", "The variable to look at. Default: the item itself, which is MNAR."),
                        new("at_least", "The rule applies from this value up."),
                        new("at_most", "The rule applies up to this value."),
                        new("weight", "Its weight."),
                    ],
                },
            ],
            Weighted
        ),
        .. FormulaKinds.All,
    ];

    public static bool IsGivenObserved(Section options) => options.Choice(GivenAs.Name) == "observed";

    /// <summary>The values of a normal population have the underlying scores, so there the choice is none.</summary>
    private static Func<Section, IPopulation, IMechanism> OnChosenScores(
        Func<Section, IPopulation, IMechanism> build
    ) =>
        (options, population) =>
            IsGivenObserved(options) && population is not NormalPopulation
                ? new OnObservedValues(build(options, new ObservedPopulation(population)), population.Moments)
                : build(options, population);

    private static CutoffMechanism Mcar(Section options, IPopulation population) =>
        new(TargetsOf(options, population), RowsAtRisk.All, RateOf(options));

    private static IMechanism Cutoff(Section options, IPopulation population)
    {
        double rate = RateOf(options);
        double strength = options.Value("strength").Number(least: 1e-6, most: 1);
        if (rate > strength)
        {
            throw options.Place.Fault(
                $"a rate of {Numbers.Exact(rate)} cannot be reached with a strength of {Numbers.Exact(strength)}. "
                    + "Raise the strength to at least the rate."
            );
        }
        Targets targets = TargetsOf(options, population);
        RowsAtRisk atRisk = RowsAtRisk.Share(GivenOf(options, population), TailOf(options), rate / strength);
        return population is ObservedPopulation
            ? new CalibratedCutoffMechanism(targets, atRisk, rate, strength, population)
            : new CutoffMechanism(targets, atRisk, strength);
    }

    private static BlockMechanism Block(Section options, IPopulation population)
    {
        var targets = new Targets(ItemsOf(options, population), Together: true);
        RowsAtRisk atRisk = RowsAtRisk.All;
        if (options[Given.Name] is not null)
        {
            atRisk = new RowsAtRisk(GivenOf(options, population), TailOf(options), options.Value("cutoff").Number());
        }
        return new BlockMechanism(targets, atRisk, RateOf(options));
    }

    private static QuantileMechanism Quantile(Section options, IPopulation population)
    {
        Targets targets = TargetsOf(options, population);
        int[] given = options.Required(Given.Name).PositionsIn(population.Variables);
        Node chances = options.Required("chances");
        if (chances.Items.Count is 0 or > MostQuantileGroups)
        {
            throw chances.Expected($"from 1 to {MostQuantileGroups} numbers");
        }
        return new QuantileMechanism(targets, given, [.. chances.Items.Select(chance => chance.Number(0, 1))]);
    }

    private static LogisticMechanism Logistic(Section options, IPopulation population)
    {
        int[] given = options[Given.Name]?.PositionsIn(population.Variables) ?? [];
        string[] names = NamesOf(given, population);
        double[] slopes = VariableValues.Read(options, "slopes", names, -LargestSlope, LargestSlope);
        double defaultOwnSlope = given.Length == 0 ? 1 : 0;
        double ownSlope = options["own_slope"]?.Number(-LargestSlope, LargestSlope) ?? defaultOwnSlope;
        bool hasOwnSlopeTogether = ownSlope != 0 && options.Flag(Together.Name);
        bool hasSlopesOfNothing = given.Length == 0 && options["slopes"] is not null;
        if (hasOwnSlopeTogether || hasSlopesOfNothing)
        {
            throw options.Place.Fault(
                "'slopes' needs 'given', and items that go missing together cannot each have an 'own_slope'. "
                    + "Name the variables under 'given'."
            );
        }
        Targets targets = TargetsOf(options, population);
        return new LogisticMechanism(targets, [.. given.Zip(slopes)], ownSlope, RateOf(options), population);
    }

    private static FormsMechanism Forms(Section options, IPopulation population)
    {
        Node forms = options.Required("omit");
        if (forms.Items.Count == 0)
        {
            throw forms.Expected("a list with an entry for each form");
        }
        return new FormsMechanism([.. forms.Items.Select(form => OmittedBy(form, population))]);
    }

    private static Targets OmittedBy(Node form, IPopulation population)
    {
        int[] items = form.Items.Count == 0 ? [] : form.PositionsIn(population.Variables);
        return new Targets(items, Together: true);
    }

    private static WeightedMechanism Weighted(Section options, IPopulation population)
    {
        int[] items = ItemsOf(options, population);
        double rate = RateOf(options);
        WeightRule[] rules = [.. options.Children("weights").Select(rule => WeightRuleOf(rule, items, population))];
        return new WeightedMechanism(items, rate, rules);
    }

    private static WeightRule WeightRuleOf(Section rule, int[] items, IPopulation population)
    {
        int[] covered = rule["items"]?.PositionsIn(NamesOf(items, population))
            ?? [.. Enumerable.Range(0, items.Length)];
        int? given = rule[Given.Name] is null ? null : GivenOf(rule, population);
        double atLeast = rule["at_least"]?.Number() ?? double.MinValue;
        double atMost = rule["at_most"]?.Number() ?? double.MaxValue;
        double weight = rule.Required("weight").Number(least: 1e-9, most: 1e9);
        return new WeightRule(covered, given, atLeast, atMost, weight);
    }

    private static double RateOf(Section options) => options.Required(Rate.Name).Number(0, 1);

    private static Tail TailOf(Section options) => options.Choice<Tail>(TailKey.Name);

    private static int[] ItemsOf(Section options, IPopulation population) =>
        options.Required(Items.Name).PositionsIn(population.Variables);

    public static Targets TargetsOf(Section options, IPopulation population) =>
        new(ItemsOf(options, population), options.Flag(Together.Name));

    private static int GivenOf(Section options, IPopulation population)
    {
        Node given = options.Required(Given.Name);
        int[] positions = given.PositionsIn(population.Variables);
        if (positions.Length != 1)
        {
            throw given.Expected("one variable");
        }
        return positions[0];
    }

    private static string[] NamesOf(int[] positions, IPopulation population) =>
        [.. positions.Select(position => population.Variables[position])];
}
