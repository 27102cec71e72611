using Sim.Estimators.Analyses;
using Sim.Estimators.Interaction;
using Sim.Simulation.Yaml;
using static Sim.Simulation.Kinds.MethodKeys;

namespace Sim.Simulation.Kinds;

/// <summary>The methods for an interaction of two factors.</summary>
internal static class InteractionKinds
{
    private static Key Nodes { get; } = new("nodes", "Gauss-Hermite nodes over the first factor of X:Z.", "16");

    public static IReadOnlyList<Kind<Analysis, IMethod>> All { get; } =
    [
        Product(
            "cpi",
            "Latent interaction by constrained product indicators, with FIML.",
            ProductConstraints.Constrained
        ),
        Product(
            "gapi",
            "Latent interaction by generalized appended product indicators, with FIML.",
            ProductConstraints.Appended
        ),
        Product(
            "upi",
            "Latent interaction by unconstrained product indicators, with FIML.",
            ProductConstraints.Unconstrained
        ),
        new("lms", "Latent moderated structural equations, with FIML.", [Em, Nodes], BuildLms),
    ];

    private static Kind<Analysis, IMethod> Product(string id, string help, ProductConstraints level) =>
        new(id, help, [Em], (options, analysis) => new ProductIndicators(analysis, id, level, EmOf(options)));

    private static Lms BuildLms(Section options, Analysis analysis) =>
        new(analysis, options.Value(Nodes.Name).Whole(2, 200), EmOf(options));
}
