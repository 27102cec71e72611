namespace Sim.Numerics;

/// <summary>
/// The assignment problem, by the Hungarian method with potentials (Kuhn, 1955; Jonker and Volgenant, 1987).
/// </summary>
internal static class Matching
{
    /// <summary>
    /// Gives each column of a square table of gains its own row, so that the total gain is largest, and returns that
    /// total.
    /// </summary>
    public static int Maximise(ReadOnlySpan<int> gains, Span<int> rowOfColumn, Workspace workspace)
    {
        using Workspace.Mark scope = workspace.Scope();
        int size = rowOfColumn.Length;

        // The extra column holds the row that is being placed.
        Span<int> owner = workspace.Span<int>(size + 1);
        Span<int> cameFrom = workspace.Span<int>(size);
        Span<int> slack = workspace.Span<int>(size);
        Span<int> rowPotential = workspace.Span<int>(size);
        Span<int> columnPotential = workspace.Span<int>(size + 1);
        Span<bool> reached = workspace.Span<bool>(size + 1);
        owner.Fill(-1);
        for (int row = 0; row < size; row++)
        {
            int column = size;
            owner[column] = row;
            slack.Fill(int.MaxValue);
            reached.Clear();

            // Search for the cheapest path to a free column.
            while (owner[column] >= 0)
            {
                reached[column] = true;
                int from = owner[column];
                int next = -1;
                for (int j = 0; j < size; j++)
                {
                    if (reached[j])
                    {
                        continue;
                    }
                    int reducedCost = -gains[from * size + j] - rowPotential[from] - columnPotential[j];
                    if (reducedCost < slack[j])
                    {
                        slack[j] = reducedCost;
                        cameFrom[j] = column;
                    }
                    if (next < 0 || slack[j] < slack[next])
                    {
                        next = j;
                    }
                }
                int step = slack[next];
                for (int j = 0; j <= size; j++)
                {
                    if (reached[j])
                    {
                        rowPotential[owner[j]] += step;
                        columnPotential[j] -= step;
                    }
                    else
                    {
                        slack[j] -= step;
                    }
                }
                column = next;
            }
            Augment(owner, cameFrom, column);
        }
        int total = 0;
        for (int column = 0; column < size; column++)
        {
            rowOfColumn[column] = owner[column];
            total += gains[owner[column] * size + column];
        }
        return total;
    }

    /// <summary>Moves each row on the path from the extra column to a free one along by one column.</summary>
    private static void Augment(Span<int> owner, ReadOnlySpan<int> cameFrom, int freeColumn)
    {
        int extraColumn = owner.Length - 1;
        int column = freeColumn;
        while (column != extraColumn)
        {
            owner[column] = owner[cameFrom[column]];
            column = cameFrom[column];
        }
    }
}
