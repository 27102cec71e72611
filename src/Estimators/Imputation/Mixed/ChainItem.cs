using Sim.Numerics;

namespace Sim.Estimators.Imputation.Mixed;

/// <summary>One item of a data set under chained equations, with its columns among the predictors.</summary>
internal sealed class ChainItem
{
    private readonly double mean;

    public ChainItem(Matrix items, int position, VariablePlan plan, int firstColumn)
    {
        Position = position;
        Plan = plan;
        ILookup<bool, int> rows = Enumerable.Range(0, items.Rows).ToLookup(i => double.IsNaN(items[i, position]));
        Observed = [.. rows[false]];
        Missing = [.. rows[true]];
        Values = [.. Observed.Select(i => items[i, position])];
        Levels = [.. Values.Distinct().Order()];
        mean = Values.Average();
        Columns = [.. Enumerable.Range(firstColumn, plan.IsCategorical ? Levels.Length - 1 : 1)];
    }

    public int Position { get; }

    public VariablePlan Plan { get; }

    /// <summary>The rows that have it.</summary>
    public int[] Observed { get; }

    public int[] Missing { get; }

    /// <summary>In those rows.</summary>
    public double[] Values { get; }

    /// <summary>The different ones among them, in order.</summary>
    public double[] Levels { get; }

    public int[] Columns { get; }

    /// <summary>Writes a value into a case's predictors.</summary>
    public void Encode(double value, Span<double> predictors)
    {
        for (int k = 0; k < Columns.Length; k++)
        {
            double indicator = Plan.IsCategorical && value == Levels[k + 1] ? 1 : 0;
            predictors[Columns[k]] = Plan.IsCategorical ? indicator : value - mean;
        }
    }
}
