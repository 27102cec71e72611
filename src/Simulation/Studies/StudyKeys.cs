using Sim.Models.Sem;
using Sim.Simulation.Measures;
using Sim.Simulation.Tables;
using Sim.Simulation.Yaml;

namespace Sim.Simulation.Studies;

/// <summary>The keys of a study file, apart from those of its kinds and tables.</summary>
internal static class StudyKeys
{
    public const string CommonNumbers = "common_random_numbers";
    public const string OwnNumbers = "own_random_numbers";

    public static Key MethodId { get; } = new("id", "The method's name in the results. Default: its kind.");

    /// <summary>What is estimated and stored, the same for every method of a cell.</summary>
    public static IReadOnlyList<Key> Analysis { get; } =
    [
        new("scales", "Scales by name, as in X: mean(x1..x8)."),
        new("model", "The analysis model in lavaan syntax. Without one, the scales' alpha and H are estimated."),
        new(
            "models",
            "Several models of the same variables, by name: each its text, or its own model, group_equal and group_partial. "
                + "Their terms are as in free::chisq."
        ),
        new("compare", "Pairs of nested models to test, as in [equal-free]. Their terms are as in equal-free::pvalue."),
        new("defaults", "The function of lavaan whose defaults complete the model.")
        {
            Choices = ["sem", "cfa", "growth", "lavaan"],
        },
        new("group", "The population's group variable, to fit the model in each group; [] takes all cases together."),
        new("group_equal", $"What is equal across groups: any of {string.Join(", ", Grouping.Classes)}."),
        new("group_partial", "Parameters that are exempt from that, as in [F=~x2, x3~1]."),
        new(
            "ordered",
            "Ordered variables, for wlsmv, ulsmv, wls and mi. The true values of a model of them are those of their latent responses."
        ),
        new("std_lv", "Fixes each factor's variance to 1, not its first loading.", "false"),
        new("auxiliary", "Variables outside the model that fiml-aux, pim, stage 1 and imputation also use."),
        new("fitting", "How models are fitted.")
        {
            Keys =
            [
                new(
                    "align_signs",
                    "A factor without a marker is turned so that its first loading, or the sum of its loadings, "
                        + "is positive."
                )
                {
                    Choices = ["first", "sum"],
                },
                new("stop_above", "A search ends as nonconverged once a loading or slope is larger than this."),
            ],
        },
        new("scaling", "How scales are analysed when there is no model.")
        {
            Keys =
            [
                new("statistics", "What to compute. Default: all.")
                {
                    Choices = ["alpha", "H", "clusters"],
                    TakesSeveral = true,
                },
                new("lower_bound", "The least scalability in Mokken's item selection.", "0.3"),
                new("level", "The significance level of its tests.", "0.05"),
            ],
        },
        new("outliers", "When a converged fit gets the status outlier.")
        {
            Keys =
            [
                new("terms", "The terms or groups to watch."),
                new("above", "The largest absolute estimate that is not an outlier."),
            ],
        },
        new("terms", "The terms or groups to store. Default: all but those of the next three keys, which it can name."),
        new("fit_measures", "Stores all fit indices.", "false"),
        new("standardized", "Stores every std[...] and r2[...].", "false"),
        new("fmi", "Stores every fmi[...], the fraction of missing information.", "false"),
        SummaryRules.ConfidenceKey,
    ];

    public static IReadOnlyList<Key> Data { get; } =
    [
        new("replications", "Replications in each cell.", "1000"),
        new("population", "Where the complete data come from: a kind, n and the kind's keys."),
        new("missingness", "A list of mechanisms, each applied to the complete data."),
    ];

    public static IReadOnlyList<Key> Design { get; } =
    [
        new("factors", "The levels that this design uses. A factor not named has all its levels; [] leaves it out."),
        new("methods", "The ids of the methods that this design uses. Default: all."),
        new("values", "Values that $design.key refers to."),
        .. Data,
        .. Analysis,
    ];

    public static IReadOnlyList<Key> Study { get; } =
    [
        new("title", "What the study is about."),
        new("description", "A few lines for the report."),
        new("extends", "A study file or built-in id whose keys this one starts from."),
        new("seed", "The seed of all random numbers.", "1"),
        new(
            "factors",
            "Each factor's levels: a list, or a mapping from names to values. $factor and $factor.key refer to them."
        ),
        new("nested", "Factors that exist only in some cells, as in scenario: { mechanism: [mcar, mar] }."),
        new("exclude", "Cells to leave out: a list of conditions."),
        new(
            "designs",
            "Named parts of the grid, each with its own levels, methods or population. They become the factor 'design'."
        ),
        new(CommonNumbers, "Factors whose levels all use the same random numbers."),
        new(
            OwnNumbers,
            "Factors whose levels each have data of their own, even if the population does not refer to them."
        ),
        .. Data,
        .. Analysis,
        new("methods", "The estimators: ids, or mappings with a kind and options."),
        new("groups", "Named sets of terms whose measures are averaged. * matches any text."),
        OwnOutcomes.Key,
        new("true_values", "True values by term, in place of the derived ones."),
        new("usable", "Which replications the measures use.") { Keys = SummaryRules.UsableKeys },
        new("measures", "Conventions of the measures.") { Keys = SummaryRules.MeasureKeys },
        new("tables", "The tables that 'sim tables' prints.") { Keys = TableKeys.Table },
        new("figures", "The figures that 'sim report' draws; 'sim tables' prints their numbers.")
        {
            Keys = TableKeys.Figure,
        },
        new("published", "The printed values that 'sim compare' checks.") { Keys = PublishedSpec.Keys },
    ];
}
