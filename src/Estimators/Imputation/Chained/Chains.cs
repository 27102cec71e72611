using Sim.Estimators.Normal;
using Sim.Numerics;
using static Sim.Numerics.Vectors;

namespace Sim.Estimators.Imputation.Chained;

/// <summary>An item with missing values. Items that are missing in the same rows share those arrays.</summary>
/// <param name="Name">Its name, for messages.</param>
/// <param name="Index">Its position among the items.</param>
/// <param name="Observed">The rows that have it.</param>
/// <param name="Missing">The rows that lack it.</param>
internal sealed record IncompleteItem(string Name, int Index, int[] Observed, int[] Missing)
{
    /// <summary>Its column in the chains, where the constant comes first.</summary>
    public int Column => Index + 1;
}

/// <summary>
/// The current data of eight imputation chains, centred at the observed means, and their cross-products. These are never
/// rebuilt: a regression takes out the item's missing rows, and a draw updates only the item's column.
/// </summary>
internal sealed class Chains
{
    private readonly int[] allRows;
    private readonly LaneTable observedProducts;
    private int[]? rowsTakenOut;

    public Chains(Matrix items, IReadOnlyList<string> names, Workspace workspace)
    {
        (Items, Workspace, Size, Summary) = (items, workspace, items.Columns + 1, new ColumnSummary(items, workspace));
        allRows = [.. Enumerable.Range(0, items.Rows)];
        Data = new LaneTable(items.Rows + 2 * items.Columns, Size, workspace);
        (Products, observedProducts) = (new LaneTable(Size, Size, workspace), new LaneTable(Size, Size, workspace));
        Regression = new LaneRegression(Size, workspace);
        Span<double> mean = Summary.Mean.Row(0);
        foreach (int i in allRows)
        {
            Data[i, 0] = Lanes.One;
            for (int j = 0; j < mean.Length; j++)
            {
                Data[i, j + 1] = Splat(items.At(i, j) - mean[j]);
            }
        }
        List<IncompleteItem> incomplete = [];
        for (int j = 0; j < items.Columns; j++)
        {
            if (Summary.Count[j] < items.Rows)
            {
                incomplete.Add(Describe(names[j], j, incomplete.LastOrDefault()));
            }
        }
        Incomplete = [.. incomplete];
    }

    public Matrix Items { get; }

    public Workspace Workspace { get; }

    /// <summary>The number of items, plus one for the constant.</summary>
    public int Size { get; }

    public ColumnSummary Summary { get; }

    public IncompleteItem[] Incomplete { get; }

    /// <summary>The cases, then two spare rows for each item, where a model may put pseudo-observations.</summary>
    public LaneTable Data { get; }

    /// <summary>Over all cases; the lower triangle.</summary>
    public LaneTable Products { get; }

    public LaneRegression Regression { get; }

    public void Start(RandomStream random)
    {
        foreach (IncompleteItem item in Incomplete)
        {
            double mean = Summary.Mean[0, item.Index];
            foreach (int row in item.Missing)
            {
                for (int lane = 0; lane < Matrix.LaneCount; lane++)
                {
                    Lane(ref Data[row, item.Column], lane) =
                        Items.At(item.Observed[random.Below(item.Observed.Length)], item.Index) - mean;
                }
            }
        }
        Products.Clear();
        Data.AddCrossProducts(1, allRows, [], Products);
        rowsTakenOut = null;
    }

    /// <summary>The cross-products over the rows that have the item. Drawing it, or its companions, leaves them valid.</summary>
    public LaneTable ObservedProducts(IncompleteItem item)
    {
        if (rowsTakenOut != item.Missing)
        {
            Products.CopyTo(observedProducts);
            Data.AddCrossProducts(-1, item.Missing, [], observedProducts);
            rowsTakenOut = item.Missing;
        }
        return observedProducts;
    }

    /// <summary>Puts the draws into the data, and leaves the changes that they made in their place.</summary>
    public void Accept(IncompleteItem item, Span<Lanes> draws)
    {
        using Workspace.Mark scope = Workspace.Scope();
        Span<Lanes> change = Workspace.Span<Lanes>(Size);
        LaneTable data = Data,
            products = Products;
        Lanes squares = Lanes.Zero;
        for (int k = 0; k < draws.Length; k++)
        {
            ref Lanes value = ref data[item.Missing[k], item.Column];
            squares += (draws[k] - value) * (draws[k] + value);
            (value, draws[k]) = (draws[k], draws[k] - value);
        }
        data.AddWeightedRows(item.Missing, draws, change);
        change[item.Column] = squares;
        for (int j = 0; j < change.Length; j++)
        {
            products.Symmetric(item.Column, j) += change[j];
        }
    }

    /// <summary>Writes one chain's imputations into a copy of the items.</summary>
    public void Fill(int lane, Matrix copy)
    {
        LaneTable data = Data;
        foreach (IncompleteItem item in Incomplete)
        {
            double mean = Summary.Mean[0, item.Index];
            foreach (int row in item.Missing)
            {
                // Undoing the centring must give a whole-number score back exactly.
                double value = Lane(ref data[row, item.Column], lane) + mean,
                    whole = Math.Round(value);
                copy.At(row, item.Index) = whole - mean == Lane(ref data[row, item.Column], lane) ? whole : value;
            }
        }
    }

    private IncompleteItem Describe(string name, int index, IncompleteItem? previous)
    {
        int count = (int)Summary.Count[index];
        int[] observed = new int[count],
            missing = new int[Items.Rows - count];
        for (int i = 0, seen = 0; i < Items.Rows; i++)
        {
            (double.IsNaN(Items.At(i, index)) ? ref missing[i - seen] : ref observed[seen++]) = i;
        }
        return previous is not null && missing.AsSpan().SequenceEqual(previous.Missing)
            ? previous with
            {
                Name = name,
                Index = index,
            }
            : new IncompleteItem(name, index, observed, missing);
    }
}
