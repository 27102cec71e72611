using Sim.Numerics;

namespace Sim.Estimators.Imputation.Chained;

/// <summary>
/// For each incomplete item, the cross-products over the rows that have it. They are all rows' less those of its missing
/// rows. Where it is cheaper, every item's table is kept, and follows each draw of another item.
/// </summary>
internal sealed class ObservedProducts
{
    /// <summary>In vectors: 4 MB.</summary>
    private const int MostKept = 1 << 16;

    /// <summary>So many missing rows stay in the cache while they change all tables.</summary>
    private const int RowsInBlock = 32;

    private readonly LaneTable data;
    private readonly LaneTable all;
    private readonly Workspace workspace;

    /// <summary>The missing rows of each set of items that lack the same ones.</summary>
    private readonly int[][] sets;
    private readonly int[] setOfColumn;

    /// <summary>One for each set, or else one that serves them in turn.</summary>
    private readonly LaneTable[] tables;

    /// <summary>For each set, by blocks of its rows, those that another set lacks too.</summary>
    private readonly Overlap[][] overlaps = [];
    private int setTakenOut = -1;

    public ObservedProducts(LaneTable data, LaneTable all, IncompleteItem[] items, int sweeps, Workspace workspace)
    {
        this.data = data;
        this.all = all;
        this.workspace = workspace;
        sets = [.. items.Select(item => item.Missing).Distinct()];
        setOfColumn = new int[data.Columns];
        foreach (IncompleteItem item in items)
        {
            setOfColumn[item.Column] = Array.IndexOf(sets, item.Missing);
        }
        KeepsAll = (long)sets.Length * data.Columns * data.Columns <= MostKept && IsKeepingCheaper(items, sweeps);
        tables =
        [
            .. sets.Take(KeepsAll ? sets.Length : 1).Select(_ => new LaneTable(data.Columns, data.Columns, workspace)),
        ];
        if (KeepsAll)
        {
            overlaps = FindOverlaps();
        }
    }

    public bool KeepsAll { get; }

    /// <summary>After the data were drawn anew.</summary>
    public void Reset()
    {
        setTakenOut = -1;
        for (int set = 0; KeepsAll && set < sets.Length; set++)
        {
            TakeOut(set, tables[set]);
        }
    }

    /// <summary>Drawing the item, or another of its set, leaves them valid.</summary>
    public LaneTable Of(IncompleteItem item)
    {
        int set = setOfColumn[item.Column];
        if (KeepsAll)
        {
            return tables[set];
        }
        if (setTakenOut != set)
        {
            TakeOut(set, tables[0]);
            setTakenOut = set;
        }
        return tables[0];
    }

    /// <param name="item">The item whose draws are now in the data.</param>
    /// <param name="differences">By how much each of them changed.</param>
    /// <param name="change">What that added to its products over all rows.</param>
    public void Follow(IncompleteItem item, ReadOnlySpan<Lanes> differences, ReadOnlySpan<Lanes> change)
    {
        if (!KeepsAll)
        {
            return;
        }
        using Workspace.Mark scope = workspace.Scope();
        int own = setOfColumn[item.Column];
        int size = data.Columns;
        Span<Lanes> lacked = workspace.Span<Lanes>(sets.Length * size);
        Span<Lanes> weights = workspace.Uncleared<Lanes>(RowsInBlock);
        foreach (Overlap overlap in overlaps[own])
        {
            Lanes squares = Lanes.Zero;
            for (int k = 0; k < overlap.Positions.Length; k++)
            {
                Lanes difference = differences[overlap.Positions[k]];
                weights[k] = difference;
                squares = Vectors.MultiplyAdd(difference, difference, squares);
            }

            // A square changes by 2 d x - d^2, for the new value x. So the sum for it is doubled below.
            Span<Lanes> sums = lacked.Slice(overlap.Set * size, size);
            data.AddWeightedRows(overlap.Rows, weights, sums);
            sums[item.Column] -= squares * 0.5;
        }
        for (int set = 0; set < sets.Length; set++)
        {
            if (set != own)
            {
                AddRest(change, lacked.Slice(set * size, size), item.Column, tables[set]);
            }
        }
    }

    private static void AddRest(ReadOnlySpan<Lanes> change, Span<Lanes> lacked, int column, LaneTable table)
    {
        lacked[column] *= 2;
        for (int j = 0; j < change.Length; j++)
        {
            table.Symmetric(column, j) += change[j] - lacked[j];
        }
    }

    private void TakeOut(int set, LaneTable table)
    {
        all.CopyTo(table);
        data.AddCrossProducts(-1, sets[set], null, table, workspace);
    }

    /// <summary>Counts passes over one row. Taking a row out costs half a pass for each column.</summary>
    private bool IsKeepingCheaper(IncompleteItem[] items, int sweeps)
    {
        const double passesForEachTable = 4;
        var setsLacking = new int[data.Rows];
        double takingOut = 0;
        foreach (int[] rows in sets)
        {
            takingOut += rows.Length * data.Columns / 2.0;
            Array.ForEach(rows, row => setsLacking[row]++);
        }
        double following = items.Sum(item =>
            item.Missing.Sum(row => setsLacking[row] - 1.0) + passesForEachTable * sets.Length
        );
        return takingOut + sweeps * following < sweeps * takingOut;
    }

    private Overlap[][] FindOverlaps()
    {
        var lacks = new bool[sets.Length, data.Rows];
        for (int set = 0; set < sets.Length; set++)
        {
            foreach (int row in sets[set])
            {
                lacks[set, row] = true;
            }
        }
        return [.. sets.Select((_, set) => OverlapsOf(set, lacks))];
    }

    private Overlap[] OverlapsOf(int set, bool[,] lacks)
    {
        int[] own = sets[set];
        List<Overlap> found = [];
        Span<int> rows = stackalloc int[RowsInBlock];
        Span<int> positions = stackalloc int[RowsInBlock];
        for (int first = 0; first < own.Length; first += RowsInBlock)
        {
            for (int other = 0; other < sets.Length; other++)
            {
                int count = 0;
                for (int k = first; other != set && k < Math.Min(own.Length, first + RowsInBlock); k++)
                {
                    rows[count] = own[k];
                    positions[count] = k;
                    count += lacks[other, own[k]] ? 1 : 0;
                }
                if (count > 0)
                {
                    found.Add(new Overlap(other, [.. rows[..count]], [.. positions[..count]]));
                }
            }
        }
        return [.. found];
    }

    /// <summary>Rows that this other set lacks, and their positions among the missing rows of the first.</summary>
    private readonly record struct Overlap(int Set, int[] Rows, int[] Positions);
}
