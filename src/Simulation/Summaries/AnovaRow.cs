using Sim.Simulation.Grids;
using Sim.Simulation.Measures;
using Sim.Simulation.Tables;

namespace Sim.Simulation.Summaries;

/// <summary>One effect of an analysis of variance, with jackknife errors of F and eta squared.</summary>
internal sealed record AnovaRow(
    string Key,
    string Between,
    double Replications,
    double Df1,
    double Df2,
    Measured F,
    Measured Eta2
)
{
    public static IReadOnlyList<string> Measures { get; } = ["anova_f", "anova_df1", "anova_df2", "anova_eta2"];

    /// <summary>Identifies an effect on the errors of a target, whatever the order of its factors.</summary>
    public static string? KeyOf(
        IEnumerable<Cell> cells,
        IReadOnlyList<string> methods,
        string target,
        IEnumerable<string> effect
    )
    {
        string name = string.Join(':', effect.Order(StringComparer.Ordinal));
        return Query.Over(cells, methods, target, $"anova {name}")?.Key;
    }

    public Measured Of(string measure) =>
        measure switch
        {
            "anova_f" => F,
            "anova_df1" => new Measured(Df1, 0),
            "anova_df2" => new Measured(Df2, 0),
            _ => Eta2,
        };
}
