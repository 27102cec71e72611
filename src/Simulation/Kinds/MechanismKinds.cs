using Sim.Generators.Missingness;
using Sim.Generators.Populations;
using Sim.Models.Input;
using Sim.Simulation.Yaml;

namespace Sim.Simulation.Kinds;

/// <summary>The missingness mechanisms that a study can name.</summary>
internal static class MechanismKinds
{
    private static Key Items { get; } = new("items", "The variables that go missing.");

    private static Key Rate { get; } = new("rate", "The share of each item's values that is missing.");

    private static Key Together { get; } = new("together", "The items go missing in the same rows. Default: false.");

    private static Key Given { get; } =
        new("given", "The variable that missingness depends on, as a standard score before any cutting or skewing.");

    private static Key TailKey { get; } =
        new("tail", "Which side of the cutoff is at risk.") { Choices = ["upper", "lower", "both"] };

    public static IReadOnlyList<Kind<IPopulation, IMechanism>> All { get; } =
    [
        new("mcar", "Missing completely at random.", [Items, Rate, Together], (options, population) =>
            new CutoffMechanism(TargetsOf(options, population), RowsAtRisk.All, RateOf(options))
        ),
        new(
            "cutoff",
            "MAR: rows beyond a population quantile of another variable lose values with a fixed chance.",
            [
                Items,
                Rate,
                Together,
                Given,
                TailKey,
                new(
                    "strength",
                    "The chance of deletion in a row at risk; the share at risk is rate / strength. Default: 1."
                ),
            ],
            Cutoff
        ),
        new(
            "block",
            "The items go missing together in exactly rate x n rows, drawn from all rows (MCAR) or from those beyond a cutoff (MAR).",
            [
                Items,
                Rate,
                Given,
                TailKey,
                new("cutoff", "The standard score beyond which a row is at risk. Default: 0."),
            ],
            (options, population) =>
                new BlockMechanism(
                    new Targets(options.Required(Items.Name).PositionsIn(population.Variables), Together: true),
                    options[Given.Name] is null
                        ? RowsAtRisk.All
                        : new RowsAtRisk(
                            GivenOf(options, population),
                            options.Choice<Tail>(TailKey.Name),
                            options["cutoff"]?.Number() ?? 0
                        ),
                    RateOf(options)
                )
        ),
        new(
            "quantile",
            "MAR: the chance of deletion depends on a row's quantile group in the sample, on one variable or the mean of several.",
            [
                Items,
                Together,
                new("given", "The variables whose standard scores are averaged and ranked."),
                new("chances", "The chance in each group, from the lowest to the highest."),
            ],
            (options, population) =>
                new QuantileMechanism(
                    TargetsOf(options, population),
                    options.Required(Given.Name).PositionsIn(population.Variables),
                    options.List("chances") is { Count: > 0 and <= 100 } chances
                        ? [.. chances.Select(chance => chance.Number(0, 1))]
                        : throw options.Required("chances").Expected("from 1 to 100 numbers")
                )
        ),
        new(
            "logistic",
            "MAR or MNAR: log odds linear in standard scores, with the intercept solved for the rate.",
            [
                Items,
                Rate,
                Together,
                new("given", "The variables that missingness depends on."),
                new("slopes", "Their slopes: one for all, a list, or by variables. Default: 1."),
                new(
                    "own_slope",
                    "The slope on the item's own score, which makes it MNAR. Default: 0, or 1 without 'given'."
                ),
            ],
            Logistic
        ),
        new(
            "forms",
            "Planned missingness: cases are dealt evenly to forms, each of which omits some items.",
            [new("omit", "For each form, the items that it omits; [] for a complete form.")],
            (options, population) =>
                new FormsMechanism(
                    options.List("omit") is { Count: > 0 } forms
                        ?
                        [
                            .. forms.Select(form => new Targets(
                                form.Items.Count == 0 ? [] : form.PositionsIn(population.Variables),
                                Together: true
                            )),
                        ]
                        : throw options.Required("omit").Expected("a list with an entry for each form")
                )
        ),
        new(
            "weighted",
            "Exactly rate x n x items values, drawn with chances proportional to weights that can depend on class, item and score.",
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
    ];

    private static double RateOf(Section options) => options.Required(Rate.Name).Number(0, 1);

    private static Targets TargetsOf(Section options, IPopulation population) =>
        new(options.Required(Items.Name).PositionsIn(population.Variables), options.Flag(Together.Name));

    private static int GivenOf(Section options, IPopulation population) =>
        options.Required(Given.Name).PositionsIn(population.Variables) is [int given]
            ? given
            : throw options.Required(Given.Name).Expected("one variable");

    private static CutoffMechanism Cutoff(Section options, IPopulation population)
    {
        double rate = RateOf(options),
            strength = options["strength"]?.Number(1e-6, 1) ?? 1;
        return rate > strength
            ? throw options.Place.Fault(
                $"a rate of {Numbers.Exact(rate)} cannot be reached with a strength of {Numbers.Exact(strength)}. Raise the strength to at least the rate."
            )
            : new CutoffMechanism(
                TargetsOf(options, population),
                RowsAtRisk.Share(GivenOf(options, population), options.Choice<Tail>(TailKey.Name), rate / strength),
                strength
            );
    }

    private static WeightedMechanism Weighted(Section options, IPopulation population)
    {
        int[] items = options.Required(Items.Name).PositionsIn(population.Variables);
        return new WeightedMechanism(
            items,
            RateOf(options),
            [
                .. options
                    .Children("weights")
                    .Select(rule => new WeightRule(
                        rule["items"]?.PositionsIn([.. items.Select(item => population.Variables[item])])
                            ?? [.. Enumerable.Range(0, items.Length)],
                        rule[Given.Name] is null ? null : GivenOf(rule, population),
                        rule["at_least"]?.Number() ?? double.MinValue,
                        rule["at_most"]?.Number() ?? double.MaxValue,
                        rule.Required("weight").Number(1e-9, 1e9)
                    )),
            ]
        );
    }

    private static LogisticMechanism Logistic(Section options, IPopulation population)
    {
        int[] given = options[Given.Name]?.PositionsIn(population.Variables) ?? [];
        double[] slopes = PopulationKinds.ByVariable(
            options["slopes"],
            [.. given.Select(variable => population.Variables[variable])],
            1,
            -20,
            20
        );
        double own = options["own_slope"]?.Number(-20, 20) ?? (given.Length == 0 ? 1 : 0);
        return (own != 0 && options.Flag(Together.Name)) || (given.Length == 0 && options["slopes"] is not null)
            ? throw options.Place.Fault(
                "'slopes' needs 'given', and items that go missing together cannot each have an 'own_slope'. Name the variables under 'given'."
            )
            : new LogisticMechanism(
                TargetsOf(options, population),
                [.. given.Zip(slopes)],
                own,
                RateOf(options),
                population
            );
    }
}
