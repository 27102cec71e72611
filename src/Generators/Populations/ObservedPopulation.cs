using Sim.Models.Data;
using Sim.Numerics;

namespace Sim.Generators.Populations;

/// <summary>A population whose standard scores are those of its values, after any cutting or skewing.</summary>
internal sealed class ObservedPopulation(IPopulation source) : IPopulation
{
    public IReadOnlyList<string> Variables => source.Variables;

    public Moments Moments => source.Moments;

    public Draw Draw(int cases, RandomStream random, Workspace workspace) =>
        Populations.Draw.Standardized(source.Draw(cases, random, workspace).Values, Moments, workspace);
}
