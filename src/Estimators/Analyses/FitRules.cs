namespace Sim.Estimators.Analyses;

/// <summary>How a model is fitted, whatever the method.</summary>
/// <param name="AlignBySum">
/// A factor without a marker is turned so that its loadings sum to a positive number, not so that the first is
/// positive.
/// </param>
/// <param name="StopAbove">A search ends as diverged once a loading or slope is larger than this.</param>
internal sealed record FitRules(bool AlignBySum = false, double StopAbove = double.PositiveInfinity);
