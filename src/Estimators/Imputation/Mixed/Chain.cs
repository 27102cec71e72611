using Sim.Estimators.Analyses;
using Sim.Numerics;

namespace Sim.Estimators.Imputation.Mixed;

/// <summary>The current values of one chain, as items and as predictors.</summary>
internal sealed class Chain
{
    private readonly IReadOnlyList<ChainItem> items;
    private readonly int donors;
    private readonly RandomStream random;
    private readonly Workspace workspace;
    private readonly Matrix predictors;

    public Chain(Sample sample, IReadOnlyList<ChainItem> items, int donors, RandomStream random)
    {
        this.items = items;
        this.donors = donors;
        this.random = random;
        workspace = sample.Scratch;
        Values = workspace.Copy(sample.Items);
        predictors = workspace.Matrix(Values.Rows, items.Sum(item => item.Columns.Length));
        foreach (ChainItem item in items)
        {
            Set(item, item.Observed, item.Values);
        }
    }

    public Matrix Values { get; }

    public void Start(ChainItem item) =>
        Set(item, item.Missing, Array.ConvertAll(item.Missing, _ => item.Values[random.Below(item.Values.Length)]));

    /// <summary>False if its model has no solution. An item with one value keeps it.</summary>
    public bool TryRedraw(ChainItem item)
    {
        if (item.Levels.Length == 1)
        {
            return true;
        }
        using Workspace.Mark scope = workspace.Scope();
        var design = Design.Of(
            predictors,
            [.. item.Plan.Predictors.SelectMany(other => items[other].Columns)],
            item,
            workspace
        );
        Span<double> draws = workspace.Doubles(item.Missing.Length);
        bool isDrawn = item.Plan.Kind is ConditionalKind.Pmm or ConditionalKind.Norm
            ? LinearDraws.TryDraw(item, design, donors, draws, random, workspace)
            : ModelOf(item, design).TryDraw(design.Missing, item.Levels, draws, random, workspace);
        Set(item, item.Missing, draws);
        return isDrawn;
    }

    private CategoricalModel ModelOf(ChainItem item, Design design)
    {
        var cases = WeightedCases.Augmented(item, design.Observed, workspace);
        return item.Plan.Kind == ConditionalKind.Polr
            ? new ProportionalOdds(cases, workspace)
            : new Multinomial(cases, workspace);
    }

    private void Set(ChainItem item, int[] rows, ReadOnlySpan<double> values)
    {
        for (int i = 0; i < rows.Length; i++)
        {
            Values[rows[i], item.Position] = values[i];
            item.Encode(values[i], predictors.Row(rows[i]));
        }
    }
}
