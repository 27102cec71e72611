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
    private static readonly TimeSpan Period = TimeSpan.FromSeconds(1.5);

    public static Condition ConditionOf(string study, string cell, int? cases = null)
    {
        Grid grid = new Study(StudySource.Load(study)).Grid;
        var where = new Selection(Selection.ParseClauses([cell], new Place(study)), grid.Factors);
        Cell found = grid.Cells.Single(each => where.Contains(each.At));
        return new ConditionBuilder().Of(
            cases is int n
                ? found with
                {
                    Recipe = found.Recipe.With(
                        "population",
                        ((MapNode)found.Recipe["population"]!).With("n", Numbers.Whole(n))
                    ),
                }
                : found
        );
    }

    /// <summary>Seconds per replication for the given methods alone, with the work that they share but without making the data.</summary>
    public static double SecondsOf(Condition condition, params BoundMethod[] methods)
    {
        Workspace kept = new(),
            scratch = new();
        return Seconds(
            (replication, clock) =>
            {
                using Workspace.Mark scope = kept.Scope();
                Sample sample = condition.Draw(replication, kept, scratch);
                clock.Start();
                Array.ForEach(methods, method => method.Apply(sample, replication));
                clock.Stop();
            }
        );
    }

    /// <summary>The mean time for which a call runs the clock. A first period of the same length is thrown away.</summary>
    public static double Seconds(Action<int, Stopwatch> call)
    {
        double Mean()
        {
            (Stopwatch all, Stopwatch clock, int calls) = (Stopwatch.StartNew(), new Stopwatch(), 0);
            while (all.Elapsed < Period)
            {
                call(++calls, clock);
            }
            return clock.Elapsed.TotalSeconds / calls;
        }
        Mean();
        return Mean();
    }
}
