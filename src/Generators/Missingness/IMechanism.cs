using Sim.Generators.Populations;
using Sim.Numerics;

namespace Sim.Generators.Missingness;

/// <summary>
/// A rule for deleting values. It always looks at the complete sample, so rules do not affect one another.
/// </summary>
internal interface IMechanism
{
    /// <summary>Sets values of <paramref name="data"/> to NaN.</summary>
    void Delete(Draw complete, Matrix data, RandomStream random, Workspace workspace);
}
