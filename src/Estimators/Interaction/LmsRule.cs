using Sim.Numerics;

namespace Sim.Estimators.Interaction;

/// <summary>A Gauss-Hermite rule for the integral over X.</summary>
/// <param name="count">The number of nodes.</param>
/// <param name="isAdaptive">Whether they are centred and scaled for each case.</param>
internal sealed class LmsRule(int count, bool isAdaptive)
{
    private const int FewestNodes = 8;
    private const int MostNodes = 256;

    private readonly Lazy<LmsRule?> finer = new(() => count < MostNodes ? new LmsRule(2 * count, isAdaptive) : null);

    private readonly Lazy<LmsRule> asFixed = new(() => new LmsRule(2 * count, isAdaptive: false));

    public bool IsAdaptive => isAdaptive;

    public (double Node, double LogWeight)[] Nodes { get; } =
    [.. GaussHermite.Rule(count).Select(node => (node.Node, Math.Log(node.Weight)))];

    /// <summary>The rule with twice the nodes; null for the finest.</summary>
    public LmsRule? Finer => finer.Value;

    /// <summary>A fixed rule of about the same cost.</summary>
    public LmsRule Fixed => asFixed.Value;

    /// <summary>The coarsest adaptive rule.</summary>
    public static LmsRule Adaptive() => new(FewestNodes, isAdaptive: true);
}
