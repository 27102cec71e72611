using Sim.Estimators.Normal;
using Sim.Numerics;
using static Sim.Numerics.Vectors;

namespace Sim.Estimators.Imputation.Chained;

/// <summary>
/// The current data of eight imputation chains, centred at the observed means, and their cross-products. These are
/// never rebuilt: a draw updates only the item's column.
/// </summary>
internal sealed class Chains
{
    private readonly int[] allRows;

    /// <param name="items">The incomplete data.</param>
    /// <param name="names">Their names.</param>
    /// <param name="workspace">Holds the chains.</param>
    /// <param name="sweeps">How often, after each start, the model will ask for every item's observed products.</param>
    public Chains(Matrix items, IReadOnlyList<string> names, Workspace workspace, int sweeps = 1)
    {
        Items = items;
        Workspace = workspace;
        Size = items.Columns + 1;
        Summary = new ColumnSummary(items, workspace);
        allRows = [.. Enumerable.Range(0, items.Rows)];
        Data = new LaneTable(items.Rows, Size, workspace);
        Products = new LaneTable(Size, Size, workspace);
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
        Observed = new ObservedProducts(Data, Products, Incomplete, sweeps, workspace);
    }

    public Matrix Items { get; }

    public Workspace Workspace { get; }

    /// <summary>The number of items, plus one for the constant.</summary>
    public int Size { get; }

    public ColumnSummary Summary { get; }

    public IncompleteItem[] Incomplete { get; }

    public LaneTable Data { get; }

    /// <summary>Over all cases; the lower triangle.</summary>
    public LaneTable Products { get; }

    public ObservedProducts Observed { get; }

    public LaneRegression Regression { get; }

    /// <summary>An item's lowest and highest value, on the centred scale.</summary>
    public (double Low, double High) EndsOf(int item) =>
        (Summary.Lowest[item] - Summary.Mean[0, item], Summary.Highest[item] - Summary.Mean[0, item]);

    public void Start(RandomStream random)
    {
        foreach (IncompleteItem item in Incomplete)
        {
            double mean = Summary.Mean[0, item.Index];
            foreach (int row in item.Missing)
            {
                for (int lane = 0; lane < Matrix.LaneCount; lane++)
                {
                    int donorRow = item.Observed[random.Below(item.Observed.Length)];
                    Lane(ref Data[row, item.Column], lane) = Items.At(donorRow, item.Index) - mean;
                }
            }
        }
        Products.Clear();
        Data.AddCrossProducts(1, allRows, null, Products, Workspace);
        Observed.Reset();
    }

    /// <summary>Puts the draws into the data, and leaves the changes that they made in their place.</summary>
    public void Accept(IncompleteItem item, Span<Lanes> draws)
    {
        using Workspace.Mark scope = Workspace.Scope();
        Span<Lanes> change = Workspace.Span<Lanes>(Size);
        LaneTable data = Data;
        LaneTable products = Products;
        Lanes squares = Lanes.Zero;
        for (int k = 0; k < draws.Length; k++)
        {
            ref Lanes value = ref data[item.Missing[k], item.Column];
            Lanes draw = draws[k];
            Lanes difference = draw - value;
            squares += difference * (draw + value);
            value = draw;
            draws[k] = difference;
        }
        data.AddWeightedRows(item.Missing, draws, change);
        change[item.Column] = squares;
        for (int j = 0; j < change.Length; j++)
        {
            products.Symmetric(item.Column, j) += change[j];
        }
        Observed.Follow(item, draws, change);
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
                double centred = Lane(ref data[row, item.Column], lane);
                double value = centred + mean;
                double whole = Math.Round(value);
                copy.At(row, item.Index) = whole - mean == centred ? whole : value;
            }
        }
    }

    private IncompleteItem Describe(string name, int index, IncompleteItem? previous)
    {
        int count = (int)Summary.Count[index];
        int[] observed = new int[count];
        int[] missing = new int[Items.Rows - count];
        int seen = 0;
        for (int i = 0; i < Items.Rows; i++)
        {
            if (double.IsNaN(Items.At(i, index)))
            {
                missing[i - seen] = i;
            }
            else
            {
                observed[seen] = i;
                seen++;
            }
        }
        if (previous is not null && missing.AsSpan().SequenceEqual(previous.Missing))
        {
            return previous with { Name = name, Index = index };
        }
        return new IncompleteItem(name, index, observed, missing);
    }
}
