namespace Sim.Estimators.Analyses;

/// <summary>Which fits of completed data sets are pooled.</summary>
/// <param name="Fewest">How many must be.</param>
/// <param name="KeepsImproper">Whether inadmissible solutions count. Leaving them out biases the result.</param>
/// <param name="HasSmallSampleDf">Whether the degrees of freedom are those of Barnard and Rubin.</param>
internal sealed record PoolingRules(int Fewest, bool KeepsImproper, bool HasSmallSampleDf = false);
