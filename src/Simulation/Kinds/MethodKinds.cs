using Sim.Estimators.Analyses;

namespace Sim.Simulation.Kinds;

/// <summary>The estimators that a study, or <c>sim fit</c>, can name.</summary>
internal static class MethodKinds
{
    public static IReadOnlyList<Kind<Analysis, IMethod>> All { get; } =
    [.. SemKinds.All, .. ImputationKinds.All, .. InteractionKinds.All];
}
