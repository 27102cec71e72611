namespace Sim.Numerics;

/// <summary>
/// Products of the rows of a matrix with a sparse matrix that has its entries at the holes. Values are listed in the
/// order of the holes, with one spare place at the end.
/// </summary>
internal sealed class HoleProducts
{
    /// <summary>The holes are taken column by column within so many rows, which then stay in the cache.</summary>
    private const int RowsInBlock = 512;

    private const int ColumnsInPiece = 8;

    private readonly HoleQuad[] quads;
    private readonly int count;

    public HoleProducts(Holes holes, int columns)
    {
        count = holes.Count;
        int firstBlock = int.MaxValue;
        int lastBlock = 0;
        foreach (int row in holes.Rows)
        {
            firstBlock = Math.Min(firstBlock, row / RowsInBlock);
            lastBlock = Math.Max(lastBlock, row / RowsInBlock);
        }

        // A counting sort by block and column, with each run padded to whole quads.
        var next = new int[count == 0 ? 0 : (lastBlock - firstBlock + 1) * columns];
        int RunOf(int row, int column) => (row / RowsInBlock - firstBlock) * columns + column;
        for (int hole = 0; hole < count; hole++)
        {
            next[RunOf(holes.Rows[hole], holes.Columns[hole])]++;
        }
        int slots = 0;
        foreach (ref int run in next.AsSpan())
        {
            int padded = (run + HoleQuad.Size - 1) & -HoleQuad.Size;
            run = slots;
            slots += padded;
        }
        quads = new HoleQuad[slots / HoleQuad.Size];
        for (int hole = 0; hole < count; hole++)
        {
            int slot = next[RunOf(holes.Rows[hole], holes.Columns[hole])]++;
            Put(hole, holes.Rows[hole], holes.Columns[hole], slot);
        }
    }

    /// <summary>The length of a list of values.</summary>
    public int Length => count + 1;

    /// <summary>For the hole in row i and column j, the dot product of rows[i, :] and byColumn[j, :].</summary>
    public void Dot(Matrix rows, Matrix byColumn, Matrix results, Cores cores)
    {
        if (cores.AreWorthIt((double)count * rows.Columns))
        {
            ShareDot(rows, byColumn, results, cores);
            return;
        }
        Kernels.Native.DotAtHoles(quads, rows, byColumn, results.Row(0)[..Length]);
    }

    /// <summary>For the hole in row i and column j, byColumn[j, :] += its factor times rows[i, :].</summary>
    public void Add(Matrix rows, Matrix factors, Matrix byColumn, Cores cores)
    {
        factors.Row(0)[count] = 0;
        if (cores.AreWorthIt((double)count * rows.Columns))
        {
            ShareAdd(rows, factors, byColumn, cores);
            return;
        }
        Kernels.Native.AddAtHoles(quads, rows, factors.Row(0), byColumn);
    }

    /// <summary>The later slots of the quad get the spare place, until a hole takes them.</summary>
    private void Put(int place, int row, int column, int slot)
    {
        ref HoleQuad quad = ref quads[slot / HoleQuad.Size];
        quad.Column = column;
        for (int k = slot % HoleQuad.Size; k < HoleQuad.Size; k++)
        {
            quad.Rows[k] = row;
            quad.Places[k] = count;
        }
        quad.Places[slot % HoleQuad.Size] = place;
    }

    private void ShareDot(Matrix rows, Matrix byColumn, Matrix results, Cores cores) =>
        cores.ForEach(cores.Count, piece =>
        {
            int first = (int)((long)quads.Length * piece / cores.Count);
            int end = (int)((long)quads.Length * (piece + 1) / cores.Count);
            Kernels.Native.DotAtHoles(quads.AsSpan(first..end), rows, byColumn, results.Row(0)[..Length]);
        });

    /// <summary>Each piece has columns of its own, so every sum keeps its order.</summary>
    private void ShareAdd(Matrix rows, Matrix factors, Matrix byColumn, Cores cores) =>
        cores.ForEach((byColumn.Rows + ColumnsInPiece - 1) / ColumnsInPiece, piece =>
        {
            for (int at = 0; at < quads.Length; at++)
            {
                if (quads[at].Column / ColumnsInPiece == piece)
                {
                    Kernels.Native.AddAtHoles(quads.AsSpan(at, 1), rows, factors.Row(0), byColumn);
                }
            }
        });
}
