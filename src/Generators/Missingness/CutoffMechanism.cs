using Sim.Generators.Populations;
using Sim.Numerics;

namespace Sim.Generators.Missingness;

/// <summary>Deletes with a fixed chance in the rows at risk. With every row at risk this is MCAR.</summary>
internal sealed class CutoffMechanism(Targets targets, RowsAtRisk atRisk, double chance) : IMechanism
{
    public void Delete(Draw complete, Matrix data, RandomStream random, Workspace workspace)
    {
        for (int row = 0; row < data.Rows; row++)
        {
            if (atRisk.Contains(complete, row))
            {
                targets.DeleteByChance(chance, data, row, random);
            }
        }
    }
}
