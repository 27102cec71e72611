namespace Sim.Numerics;

internal static class OrderStatistic
{
    /// <summary>
    /// The value that sorting would put at <paramref name="rank"/>, counted from 0. Reorders the values so that it is
    /// there, with none larger before it (Hoare, 1961).
    /// </summary>
    public static double Select(Span<double> values, int rank)
    {
        while (true)
        {
            double pivot = values[values.Length / 2];
            int below = MoveToFront(values, pivot);
            if (rank < below)
            {
                values = values[..below];
                continue;
            }

            // Only when nothing was split off need the pivot's equals be found.
            int upTo = below > 0 ? below : MoveToFront(values, Math.BitIncrement(pivot));
            if (rank < upTo || upTo == 0)
            {
                return pivot;
            }
            values = values[upTo..];
            rank -= upTo;
        }
    }

    /// <summary>Without branches, which random data would mispredict half of the time.</summary>
    private static int MoveToFront(Span<double> values, double bound)
    {
        int count = 0;
        for (int i = 0; i < values.Length; i++)
        {
            double value = values[i];
            values[i] = values[count];
            values[count] = value;
            count += value < bound ? 1 : 0;
        }
        return count;
    }
}
