using Sim.Numerics;

namespace Sim.Estimators.Normal;

/// <summary>Incomplete data, ready for likelihoods, with their saturated estimates.</summary>
internal sealed record SaturatedFit(Expectation Step, Saturated Estimates)
{
    /// <summary>The cases themselves.</summary>
    public required Matrix Data { get; init; }

    public required IReadOnlyList<UnknownPair> UnknownPairs { get; init; }

    public bool HasConstant => Step.Data.Summary.Variance.Contains(0);

    public static SaturatedFit Of(
        Matrix data,
        EmRule em,
        Workspace workspace,
        MissingPatterns? patterns = null,
        double priorCases = 0
    )
    {
        var rows = new PatternRows(data, patterns ?? new MissingPatterns(data), workspace, priorCases);
        var step = new Expectation(rows, workspace);
        return new SaturatedFit(step, SaturatedEm.Estimate(step, em, workspace))
        {
            Data = data,
            UnknownPairs = Coverage.UnknownPairs(data),
        };
    }
}
