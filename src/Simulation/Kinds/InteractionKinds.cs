using Sim.Estimators.Analyses;
using Sim.Estimators.Interaction;
using Sim.Simulation.Yaml;
using static Sim.Simulation.Kinds.MethodKeys;

namespace Sim.Simulation.Kinds;

/// <summary>The methods for an interaction of two factors.</summary>
internal static class InteractionKinds
{
    private const string Adaptive = "adaptive";

    private static Key Nodes { get; } =
        new(
            "nodes",
            "The quadrature over the first factor of X:Z: adaptive, with its error checked, "
                + "or a number of fixed Gauss-Hermite nodes, unchecked.",
            Adaptive
        )
        {
            Original = "16",
        };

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
        new(analysis, RuleOf(options.Value(Nodes.Name)), EmOf(options));

    private static LmsRule RuleOf(Node nodes)
    {
        if (nodes.Text == Adaptive)
        {
            return LmsRule.Adaptive();
        }
        if (!nodes.Text.Any(char.IsDigit))
        {
            throw nodes.Expected($"'{Adaptive}' or a number of nodes");
        }
        return new LmsRule(nodes.Whole(2, 200), isAdaptive: false);
    }
}
