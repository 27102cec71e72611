using Sim.Generators.Populations;
using Sim.Numerics;

namespace Sim.Generators.Missingness;

/// <summary>
/// Deletes in an exact number of rows, drawn without replacement from those at risk; in all of them if they are fewer.
/// </summary>
internal sealed class BlockMechanism(Targets targets, RowsAtRisk atRisk, double rate) : IMechanism
{
    public void Delete(Draw complete, Matrix data, RandomStream random, Workspace workspace)
    {
        Span<int> rows = workspace.Span<int>(data.Rows);
        int eligible = 0;
        for (int row = 0; row < data.Rows; row++)
        {
            rows[eligible] = row;
            eligible += atRisk.Contains(complete, row) ? 1 : 0;
        }
        int wanted = (int)Math.Round(rate * data.Rows);
        foreach (int row in random.Choose(rows[..eligible], Math.Min(eligible, wanted)))
        {
            targets.Delete(0, data, row);
        }
    }
}
