using Sim.Estimators.Normal;
using Sim.Estimators.Sem;
using Sim.Simulation.Yaml;

namespace Sim.Simulation.Kinds;

/// <summary>The options that several families of methods share.</summary>
internal static class MethodKeys
{
    public static Key Information { get; } =
        new(
            "information",
            "The source of standard errors; auto is expected information for complete data and observed under FIML."
        )
        {
            Choices = ["auto", "expected", "observed"],
        };

    public static Key Em { get; } =
        new("em", "When EM for the saturated model stops.")
        {
            Keys =
            [
                new("tolerance", "The largest change of a mean or covariance at convergence.", "1e-8"),
                new("iterations", "The most steps.", "10000"),
                new(
                    "units",
                    "Whether changes and eigenvalues are in observed standard deviations or in the data's own units."
                )
                {
                    Choices = ["standard", "raw"],
                },
            ],
        };

    public static Key Auxiliary { get; } =
        new("auxiliary", "This method's own auxiliary variables, in place of those for all methods; [] for none.");

    public static EmRule EmOf(Section options)
    {
        Section em = options.Child(Em.Name);
        return new EmRule(
            em.Value("tolerance").Number(1e-14, 1),
            em.Value("iterations").Whole(1, 10_000_000),
            RawUnits: em.Choice("units") == "raw"
        );
    }

    public static SemSteps LikelihoodOf(Section options) =>
        SemSteps.MaximumLikelihood(options.Choice<Information>(Information.Name));
}
