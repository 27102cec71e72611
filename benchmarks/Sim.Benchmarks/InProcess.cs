using System.Diagnostics;
using Sim.Estimators.Analyses;
using Sim.Models.Input;
using Sim.Numerics;
using Sim.Simulation.Conditions;
using Sim.Simulation.Grids;
using Sim.Simulation.Studies;
using Sim.Simulation.Yaml;

namespace Sim.Benchmarks;

/// <summary>Times code on one thread, once the just-in-time compiler has finished with it.</summary>
internal static class InProcess
{
    private const int CallsInBatch = 10;
    private static readonly TimeSpan Period = TimeSpan.FromSeconds(1.5);

    public static Condition ConditionOf(string study, string cell, int? cases = null)
    {
        Grid grid = new Study(StudySource.Load(study)).Grid;
        var where = new Selection(Selection.ParseClauses([cell], new Place(study)), grid.Factors);
        Cell found = grid.Cells.Single(each => where.Contains(each.At));
        return new ConditionBuilder().Of(cases is int n ? WithCases(found, n) : found);
    }

    /// <summary>
    /// Seconds per replication for the given methods alone, with the work that they share but without making the data.
    /// </summary>
    public static double SecondsOf(Condition condition, params BoundMethod[] methods)
    {
        var kept = new Workspace();
        var scratch = new Workspace();
        void Replicate(int replication, Stopwatch clock)
        {
            using Workspace.Mark scope = kept.Scope();
            Sample sample = condition.Draw(replication, kept, scratch);
            clock.Start();
            foreach (BoundMethod method in methods)
            {
                method.Apply(sample, replication);
            }
            clock.Stop();
        }
        return Seconds(Replicate);
    }

    /// <summary>Seconds per call of a short action, timed in batches.</summary>
    public static double SecondsOf(Action action)
    {
        void RunBatch(Stopwatch clock)
        {
            clock.Start();
            for (int i = 0; i < CallsInBatch; i++)
            {
                action();
            }
            clock.Stop();
        }
        return Seconds((_, clock) => RunBatch(clock)) / CallsInBatch;
    }

    private static Cell WithCases(Cell cell, int cases)
    {
        var population = (MapNode)cell.Recipe["population"]!;
        return cell with { Recipe = cell.Recipe.With("population", population.With("n", Numbers.Whole(cases))) };
    }

    /// <summary>The mean time for which a call runs the clock. A first period is thrown away.</summary>
    private static double Seconds(Action<int, Stopwatch> call)
    {
        MeanOverPeriod(call);
        return MeanOverPeriod(call);
    }

    private static double MeanOverPeriod(Action<int, Stopwatch> call)
    {
        Stopwatch period = Stopwatch.StartNew();
        var clock = new Stopwatch();
        int calls = 0;
        while (period.Elapsed < Period)
        {
            calls++;
            call(calls, clock);
        }
        return clock.Elapsed.TotalSeconds / calls;
    }
}
