using System.Diagnostics;
using Sim.Estimators.Analyses;
using Sim.Estimators.Fits;
using Sim.Estimators.Normal;
using Sim.Models;
using Sim.Numerics;
using Sim.Simulation.Conditions;
using Sim.Simulation.Grids;
using Sim.Simulation.Studies;

namespace Sim.Simulation.Running;

/// <summary>A few seconds of a study, on a sample of its cells, to tell what the whole will take.</summary>
/// <param name="CpuTime">Projected, for every cell at the study's replications.</param>
/// <param name="Fits">The method and outcome of each fit that was tried.</param>
internal sealed record Trial(TimeSpan CpuTime, IReadOnlyList<(string Method, Outcome Outcome)> Fits)
{
    private const int CasesForRates = 40_000;

    /// <summary>Keeps the projection within the range of a TimeSpan.</summary>
    private const double MostSeconds = 1e11;

    private static readonly TimeSpan Stretch = TimeSpan.FromSeconds(2);

    public static Trial Run(Study study, ConditionBuilder builder)
    {
        int[] order = [.. Enumerable.Range(0, study.Grid.Cells.Count)];
        RandomStream.FromSeed(0).Choose(order, order.Length);
        Cell[] shuffled = [.. order.Select(position => study.Grid.Cells[position])];
        var kept = new Workspace();
        var scratch = new Workspace();

        // The first stretch only warms the code up.
        RunStretch(shuffled, builder, kept, scratch);
        return RunStretch(shuffled, builder, kept, scratch);
    }

    /// <summary>The share of each variable's values that is missing, over about 40,000 cases.</summary>
    public static Dictionary<string, double> MissingRates(Condition condition)
    {
        var kept = new Workspace();
        var scratch = new Workspace();
        Dictionary<string, double> rates = [];
        int replications = Math.Max(1, CasesForRates / condition.Cases);
        for (int replication = 1; replication <= replications; replication++)
        {
            using Workspace.Mark scope = kept.Scope();
            DataSet data = condition.Draw(replication, kept, scratch).Data;
            var summary = new ColumnSummary(data.Values, kept);
            foreach ((int j, string name) in data.Names.Index())
            {
                double missingShare = 1 - summary.Count[j] / data.Rows;
                rates[name] = rates.GetValueOrDefault(name) + missingShare / replications;
            }
        }
        return rates;
    }

    /// <summary>Runs one replication of each cell in turn until the time is up.</summary>
    private static Trial RunStretch(Cell[] cells, ConditionBuilder builder, Workspace kept, Workspace scratch)
    {
        List<(string, Outcome)> fits = [];
        var clock = Stopwatch.StartNew();
        double secondsOfCells = 0;
        int tried = 0;
        do
        {
            Condition condition = builder.Of(cells[tried % cells.Length]);
            int replication = tried / cells.Length + 1;
            using Workspace.Mark scope = kept.Scope();
            long start = Stopwatch.GetTimestamp();
            Sample sample = condition.Draw(replication, kept, scratch);
            foreach (BoundMethod method in condition.Methods)
            {
                fits.Add((method.Id, method.Apply(sample, replication).Outcome));
            }
            secondsOfCells += Stopwatch.GetElapsedTime(start).TotalSeconds * condition.Cell.Replications;
            tried++;
        } while (clock.Elapsed < Stretch);
        double projected = secondsOfCells / tried * cells.Length;
        return new Trial(TimeSpan.FromSeconds(Math.Min(projected, MostSeconds)), fits);
    }
}
