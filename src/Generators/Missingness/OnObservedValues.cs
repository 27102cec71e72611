using Sim.Generators.Populations;
using Sim.Models.Data;
using Sim.Numerics;

namespace Sim.Generators.Missingness;

/// <summary>Shows a mechanism the standard scores of the values, in place of those before cutting or skewing.</summary>
internal sealed class OnObservedValues(IMechanism mechanism, Moments population) : IMechanism
{
    public void Delete(Draw complete, Matrix data, RandomStream random, Workspace workspace) =>
        mechanism.Delete(Draw.Standardized(complete.Values, population, workspace), data, random, workspace);
}
