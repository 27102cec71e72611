using Sim.Numerics;

namespace Sim.Generators.Missingness;

/// <summary>
/// The items that a mechanism deletes: each on a draw of its own or, if <paramref name="Together"/>, all on one.
/// </summary>
internal sealed record Targets(int[] Items, bool Together)
{
    public int Draws => Together ? 1 : Items.Length;

    public void Delete(int draw, Matrix data, int row)
    {
        foreach (int item in Together ? Items : Items.AsSpan(draw, 1))
        {
            data[row, item] = double.NaN;
        }
    }

    /// <summary>Deletes in one row, on each draw with the given chance.</summary>
    public void DeleteByChance(double chance, Matrix data, int row, RandomStream random)
    {
        for (int draw = 0; draw < Draws; draw++)
        {
            if (random.Uniform() < chance)
            {
                Delete(draw, data, row);
            }
        }
    }
}
