using System.Diagnostics;
using Sim.Estimators.Analyses;
using Sim.Estimators.Fits;
using Sim.Estimators.Normal;
using Sim.Models;
using Sim.Numerics;
using Sim.Simulation.Conditions;
using Sim.Simulation.Studies;

namespace Sim.Simulation.Running;

/// <summary>A few seconds of a study, on a sample of its cells, to tell what the whole will take.</summary>
/// <param name="CpuTime">Projected, for every cell at the study's replications.</param>
/// <param name="Fits">The method and outcome of each fit that was tried.</param>
internal sealed record Trial(TimeSpan CpuTime, IReadOnlyList<(string Method, Outcome Outcome)> Fits)
{
    /// <summary>The first stretch only warms the code up.</summary>
    private static readonly TimeSpan Stretch = TimeSpan.FromSeconds(2);

    public static Trial Run(Study study, ConditionBuilder conditions)
    {
        int[] order = [.. Enumerable.Range(0, study.Grid.Cells.Count)];
        RandomStream.FromSeed(0).Choose(order, order.Length);
        Workspace kept = new(),
            scratch = new();
        List<(string, Outcome)> fits = [];
        double projected = 0;
        for (int stretch = 0; stretch < 2; stretch++)
        {
            (Stopwatch clock, double seconds, int tried) = (Stopwatch.StartNew(), 0, 0);
            for (fits.Clear(); tried == 0 || clock.Elapsed < Stretch; tried++)
            {
                Condition condition = conditions.Of(study.Grid.Cells[order[tried % order.Length]]);
                using Workspace.Mark scope = kept.Scope();
                (long start, int replication) = (Stopwatch.GetTimestamp(), tried / order.Length + 1);
                Sample sample = condition.Draw(replication, kept, scratch);
                fits.AddRange(
                    condition.Methods.Select(method => (method.Id, method.Apply(sample, replication).Outcome))
                );
                seconds += Stopwatch.GetElapsedTime(start).TotalSeconds * condition.Cell.Replications;
            }
            projected = seconds / tried * order.Length;
        }
        return new Trial(TimeSpan.FromSeconds(Math.Min(projected, 1e11)), fits);
    }

    /// <summary>The share of each variable's values that is missing, over about 40,000 cases.</summary>
    public static Dictionary<string, double> MissingRates(Condition condition)
    {
        Workspace kept = new(),
            scratch = new();
        Dictionary<string, double> rates = [];
        int replications = Math.Max(1, 40_000 / condition.Cases);
        for (int replication = 1; replication <= replications; replication++)
        {
            using Workspace.Mark scope = kept.Scope();
            DataSet data = condition.Draw(replication, kept, scratch).Data;
            var summary = new ColumnSummary(data.Values, kept);
            foreach ((int j, string name) in data.Names.Index())
            {
                rates[name] = rates.GetValueOrDefault(name) + (1 - summary.Count[j] / data.Rows) / replications;
            }
        }
        return rates;
    }
}
