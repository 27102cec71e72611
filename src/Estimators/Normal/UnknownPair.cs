using Sim.Estimators.Fits;

namespace Sim.Estimators.Normal;

/// <summary>Two variables whose covariance the data cannot tell.</summary>
/// <param name="First">The column of one.</param>
/// <param name="Second">The column of the other.</param>
/// <param name="Cases">How many cases have both. If that is enough, the first is constant among them.</param>
internal readonly record struct UnknownPair(int First, int Second, int Cases)
{
    public string Describe(IReadOnlyList<string> names)
    {
        string both = $"'{names[First]}' and '{names[Second]}'";
        return Cases switch
        {
            0 => $"{both} are never observed together",
            1 => $"{both} are observed together in only 1 case",
            < Coverage.FewestCases => $"{both} are observed together in only {Cases} cases",
            _ => $"'{names[First]}' is constant where '{names[Second]}' is observed",
        };
    }

    /// <summary>The outcome of a method that needs the covariance.</summary>
    public Outcome AsOutcome(IReadOnlyList<string> names) =>
        new(Problems.Singular, $"{Describe(names)}, so the data cannot tell their covariance");
}
