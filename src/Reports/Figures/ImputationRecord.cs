using MathNet.Numerics.Statistics;
using Sim.Estimators.Analyses;
using Sim.Numerics;

namespace Sim.Reports.Figures;

/// <summary>What the figures of an imputation show: the imputed values, and their moments after each sweep.</summary>
internal sealed class ImputationRecord(Sample sample)
{
    public Sample Sample => sample;

    /// <summary>Over all groups.</summary>
    public Dictionary<(int Item, int Chain, int Sweep), RunningStatistics> Traces { get; } = [];

    /// <summary>For each item, over all completed data sets.</summary>
    public List<double>[] Imputed { get; } = [.. sample.Analysis.Items.Select(_ => new List<double>())];

    public void AddSweep(Sample group, int chain, int sweep, Matrix values)
    {
        foreach ((int item, double value) in ImputedIn(group, values))
        {
            Traces.TryAdd((item, chain, sweep), new RunningStatistics());
            Traces[(item, chain, sweep)].Push(value);
        }
    }

    public void AddCompleted(Matrix values)
    {
        foreach ((int item, double value) in ImputedIn(sample, values))
        {
            Imputed[item].Add(value);
        }
    }

    private static IEnumerable<(int Item, double Value)> ImputedIn(Sample incomplete, Matrix values) =>
        from item in Enumerable.Range(0, values.Columns)
        from row in Enumerable.Range(0, values.Rows)
        where double.IsNaN(incomplete.Items[row, item]) && !double.IsNaN(values[row, item])
        select (item, values[row, item]);
}
