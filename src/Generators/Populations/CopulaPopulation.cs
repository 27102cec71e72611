using Sim.Generators.Marginals;
using Sim.Models;
using Sim.Models.Data;
using Sim.Models.Input;
using Sim.Numerics;

namespace Sim.Generators.Populations;

/// <summary>
/// Variables with any distributions and given covariances: each is a function of a normal score, and the scores correlate
/// so that the variables have the wanted correlations (Cario and Nelson, 1997).
/// </summary>
internal sealed class CopulaPopulation : IPopulation
{
    private readonly NormalPopulation target;
    private readonly NormalPopulation underlying;

    /// <param name="target">The moments. A discrete variable keeps its values, and must have its own moments here.</param>
    /// <param name="marginals">One for each variable.</param>
    /// <param name="place">For faults.</param>
    public CopulaPopulation(NormalPopulation target, IReadOnlyList<Marginal> marginals, Place place)
    {
        this.target = target;
        Marginals = marginals;
        Moments normal = Moments.Zero(marginals.Count);
        Dictionary<(Marginal, Marginal, double), double?> known = [];
        for (int j = 0; j < marginals.Count; j++)
        {
            normal.Covariance[j, j] = 1;
            for (int k = 0; k < j; k++)
            {
                double wanted = target.Correlations[j, k];
                if (!known.TryGetValue((marginals[j], marginals[k], wanted), out double? intermediate))
                {
                    intermediate = marginals[j].IntermediateCorrelation(marginals[k], wanted);
                    known[(marginals[j], marginals[k], wanted)] = intermediate;
                }

                normal.Covariance.SetSymmetric(j, k, intermediate ?? throw OutOfReach(target, j, k, place));
            }
        }

        underlying = new Faults().Try(() => new NormalPopulation(Variables, normal, place))
            ?? throw place.Fault(
                "with these shapes, no normal scores give all the correlations at once. Lower the highest, or make the shapes milder."
            );
    }

    public IReadOnlyList<string> Variables => target.Variables;

    public IReadOnlyList<Marginal> Marginals { get; }

    public Moments Moments => target.Moments;

    public Matrix? NormalCorrelations => underlying.Correlations;

    public string? Remark { get; init; }

    public static InputException OutOfReach(NormalPopulation target, int first, int second, Place place) =>
        place.Fault(
            $"with these shapes, '{target.Variables[first]}' and '{target.Variables[second]}' cannot correlate "
                + $"{Numbers.Brief(target.Correlations[first, second])}. Lower the correlation, or make the shapes more alike."
        );

    public bool IsReshaped(int variable) => Marginals[variable] != Marginal.Normal;

    public (int Lowest, int Highest)? CategoriesOf(int variable) => (Marginals[variable] as StepMarginal)?.Categories;

    public Draw Draw(int cases, RandomStream random, Workspace workspace)
    {
        Draw draw = underlying.Draw(cases, random, workspace);
        foreach ((int j, Marginal marginal) in Marginals.Index())
        {
            double mean = Moments.Mean[0, j];
            double sd = Math.Sqrt(Moments.Covariance[j, j]);
            for (int i = 0; i < cases; i++)
            {
                double z = draw.Standard[i, j];
                draw.Values[i, j] = marginal is StepMarginal ? marginal.ValueAt(z) : mean + sd * marginal.StandardAt(z);
            }
        }

        return draw;
    }
}
