using Sim.Generators.Missingness;
using Sim.Generators.Populations;
using Sim.Models.Input;
using Sim.Simulation.Yaml;

namespace Sim.Simulation.Kinds;

/// <summary>The mechanisms that a study writes with formulas.</summary>
internal static class FormulaKinds
{
    private const string Rule = "rule";
    private const string Chance = "chance";
    private const string LogOdds = "log_odds";
    private const string Rate = "rate";
    private const double LargestSlope = 20;

    public static Key Mnar { get; } =
        new("mnar", "Says that missingness is meant to depend on what the analyst does not see.", "false");

    public static IReadOnlyList<Kind<IPopulation, IMechanism>> All { get; } =
    [
        new(
            "formula",
            "Deletes by a rule, a chance or log odds that a formula of any variables gives.",
            [
                MechanismKinds.Items,
                MechanismKinds.Together,
                new(Rule, "Deletes where this holds, as in age > 60 & z(x1) < 0. 'self' is the item itself."),
                new(Chance, "Or: the chance of deletion, cut off at 0 and 1."),
                new(LogOdds, "Or: its log odds."),
                new(
                    Rate,
                    "The share of each item's values to delete, by a factor on the chance or an intercept in the log odds. Default: what the formula gives."
                ),
                Mnar,
            ],
            ByFormula
        ),
        new(
            "patterns",
            "Patterns of missing items with given frequencies, each depending on a score, as in mice's ampute.",
            [
                new("patterns", "The patterns.")
                {
                    Keys =
                    [
                        new("omit", "The items that it lacks."),
                        new("frequency", "How often it occurs, relative to the others.", "1"),
                        new("score", "A formula, which is standardized. Default: none, which is MCAR."),
                        new("tail", "Which scores are at risk.") { Choices = ["upper", "lower", "both", "middle"] },
                        new("slope", "The log odds for one standard deviation of the score.", "1"),
                    ],
                },
                new(Rate, "The share of cases that are incomplete. Default: the sum of the frequencies."),
                Mnar,
            ],
            ByPatterns
        ),
        new(
            "dropout",
            "Cases leave a longitudinal study for good.",
            [
                new("waves", "Each wave's items, in order of time. All cases have the first."),
                new(
                    LogOdds,
                    "Of leaving at a wave: one formula, or one for each wave after the first. 'previous' is the mean of the wave before, and 'current' its own. Default: MCAR."
                ),
                new(
                    Rate,
                    "The share that is gone at the last wave, with the same hazard at each; or a list, for each wave after the first."
                ),
                Mnar,
            ],
            Dropout
        ),
    ];

    private static FormulaMechanism ByFormula(Section options, IPopulation population)
    {
        if (Array.FindAll([Rule, Chance, LogOdds], key => options[key] is not null) is not [string form])
        {
            throw options.Place.Fault(
                $"the mechanism 'formula' needs exactly one of '{Rule}', '{Chance}' and '{LogOdds}'."
            );
        }

        var formula = new CaseFormula(options.Required(form).Source, population, CaseFormula.Self);
        if (form == Rule && !formula.IsTest)
        {
            throw formula.Source.Start.Fault(
                $"a '{Rule}' must be true or false, as x > 0 is. For a number, write '{Chance}'."
            );
        }

        Targets targets = MechanismKinds.TargetsOf(options, population);
        return new FormulaMechanism(targets, formula, form == LogOdds, options[Rate]?.Number(0, 1), population);
    }

    private static PatternMechanism ByPatterns(Section options, IPopulation population)
    {
        Node list = options.Required("patterns");
        if (list.Items.Count is 0 or > Limits.Patterns)
        {
            throw list.Expected($"from 1 to {Limits.Patterns} patterns");
        }

        MissingPattern[] patterns = [.. options.Children("patterns").Select(pattern => PatternOf(pattern, population))];
        double total = Math.Round(patterns.Sum(pattern => pattern.Frequency), 12);
        bool hasShares = total <= 1 && options.Children("patterns").All(pattern => pattern["frequency"] is not null);
        if (!(total > 0) || (options[Rate] is null && !hasShares))
        {
            throw list.Place.Fault(
                $"the patterns need a '{Rate}' and a positive frequency, or frequencies that are shares of all cases."
            );
        }

        return new PatternMechanism(patterns, options[Rate]?.Number(0, 1) ?? total, population);
    }

    private static MissingPattern PatternOf(Section pattern, IPopulation population)
    {
        if (pattern["score"] is null && (pattern.Changes("tail") || pattern.Changes("slope")))
        {
            throw pattern.Place.Fault("a pattern's 'tail' and 'slope' need a 'score'. Add one, or remove them.");
        }

        return new MissingPattern(
            new Targets(pattern.Required("omit").PositionsIn(population.Variables), Together: true),
            pattern.Value("frequency").Number(0, 1e9),
            pattern["score"] is Node score ? new CaseFormula(score.Source, population, CaseFormula.Self) : null,
            pattern.Choice<Risk>("tail"),
            pattern.Value("slope").Number(0, LargestSlope)
        );
    }

    private static DropoutMechanism Dropout(Section options, IPopulation population)
    {
        Node written = options.Required("waves");
        int[][] waves =
            written is ListNode
                ? [.. written.Items.Select(wave => wave.PositionsIn(population.Variables))]
                : [.. written.PositionsIn(population.Variables).Select(item => new[] { item })];
        if (waves.Length < 2 || waves.SelectMany(wave => wave).Distinct().Count() < waves.Sum(wave => wave.Length))
        {
            throw written.Expected("at least two waves, with no item in two of them");
        }

        Node? rate = options[LogOdds] is null ? options.Required(Rate) : options[Rate];
        Node formulas = options[LogOdds] ?? new ScalarNode("0", options.Place);
        if (formulas is ListNode && formulas.Items.Count != waves.Length - 1)
        {
            throw formulas.Expected($"one formula, or {waves.Length - 1}: one for each wave after the first");
        }

        CaseFormula[] logOdds =
        [
            .. (formulas is ListNode ? formulas.Items : Enumerable.Repeat(formulas, waves.Length - 1)).Select(
                formula => new CaseFormula(formula.Source, population, CaseFormula.Previous, CaseFormula.Current)
            ),
        ];
        return new DropoutMechanism(
            waves,
            logOdds,
            rate is null ? null : SharesLost(rate, waves.Length - 1),
            population
        );
    }

    private static double[] SharesLost(Node rate, int count)
    {
        double[] given = [.. rate.Items.Select(share => share.Number(0, 1))];
        if (rate is ScalarNode)
        {
            return [.. Enumerable.Range(1, count).Select(wave => 1 - Math.Pow(1 - given[0], (double)wave / count))];
        }

        return given.Length == count && given.Order().SequenceEqual(given)
            ? given
            : throw rate.Expected($"one share, or {count} that never fall: one for each wave after the first");
    }
}
