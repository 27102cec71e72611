using Sim.Numerics;

namespace Sim.Estimators.Normal;

internal static class PackedPairs
{
    /// <summary>A square table of each pair's position in an upper triangle that is packed row by row.</summary>
    public static Span<int> Number(int size, Workspace workspace)
    {
        Span<int> pairOf = workspace.Span<int>(size * size);
        int pair = 0;
        for (int a = 0; a < size; a++)
        {
            for (int b = a; b < size; b++)
            {
                pairOf[a * size + b] = pair;
                pairOf[b * size + a] = pair;
                pair++;
            }
        }
        return pairOf;
    }
}
