namespace Sim.Numerics;

/// <summary>The assignment problem, by the Hungarian method with potentials (Kuhn, 1955; Jonker and Volgenant, 1987).</summary>
internal static class Matching
{
    /// <summary>Gives each column of a square table of gains its own row, so that the total gain is largest, and returns that total.</summary>
    public static int Maximise(ReadOnlySpan<int> gains, Span<int> rowOfColumn, Workspace workspace)
    {
        using Workspace.Mark scope = workspace.Scope();
        int size = rowOfColumn.Length;

        // The extra column holds the row that is being placed.
        Span<int> owner = workspace.Span<int>(size + 1),
            cameFrom = workspace.Span<int>(size),
            slack = workspace.Span<int>(size);
        Span<int> rowPrice = workspace.Span<int>(size),
            columnPrice = workspace.Span<int>(size + 1);
        Span<bool> reached = workspace.Span<bool>(size + 1);
        owner.Fill(-1);
        for (int row = 0; row < size; row++)
        {
            int column = size;
            owner[column] = row;
            slack.Fill(int.MaxValue);
            reached.Clear();
            while (owner[column] >= 0)
            {
                reached[column] = true;
                int from = owner[column],
                    next = -1;
                for (int j = 0; j < size; j++)
                {
                    int cost = -gains[from * size + j] - rowPrice[from] - columnPrice[j];
                    if (!reached[j] && cost < slack[j])
                    {
                        (slack[j], cameFrom[j]) = (cost, column);
                    }
                    next = !reached[j] && (next < 0 || slack[j] < slack[next]) ? j : next;
                }
                int step = slack[next];
                for (int j = 0; j <= size; j++)
                {
                    if (reached[j])
                    {
                        (rowPrice[owner[j]], columnPrice[j]) = (rowPrice[owner[j]] + step, columnPrice[j] - step);
                    }
                    else
                    {
                        slack[j] -= step;
                    }
                }
                column = next;
            }
            for (; column != size; column = cameFrom[column])
            {
                owner[column] = owner[cameFrom[column]];
            }
        }
        int total = 0;
        for (int column = 0; column < size; column++)
        {
            total += gains[(rowOfColumn[column] = owner[column]) * size + column];
        }
        return total;
    }
}
