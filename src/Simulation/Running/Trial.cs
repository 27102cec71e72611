using System.Diagnostics;
using Sim.Estimators.Analyses;
using Sim.Estimators.Fits;
using Sim.Numerics;
using Sim.Simulation.Conditions;
using Sim.Simulation.Studies;

namespace Sim.Simulation.Running;

/// <summary>A few seconds of a study, on a sample of its cells, to tell what the whole will take.</summary>
/// <param name="Fitting">The time of all draws and fits on one core, projected to the study's replications.</param>
/// <param name="Serial">The time to start, store and summarise, which more cores do not shorten.</param>
/// <param name="Fits">The method and outcome of each fit that was tried.</param>
internal sealed record Trial(TimeSpan Fitting, TimeSpan Serial, IReadOnlyList<(string Method, Outcome Outcome)> Fits)
{
    /// <summary>Seconds to load and compile the program. Measured, like the next, on a two-core x64 machine.</summary>
    private const double StartUp = 1;

    /// <summary>
    /// To store one term of one fit, read it back and summarise it. With quick fits it is most of a run.
    /// </summary>
    private const double SecondsPerRow = 2.5e-6;

    /// <summary>Keeps the projection within the range of a TimeSpan.</summary>
    private const double MostSeconds = 1e11;

    private static readonly TimeSpan Stretch = TimeSpan.FromSeconds(2);

    public static Trial Run(Study study, ConditionBuilder builder)
    {
        int[] order = [.. Enumerable.Range(0, study.Grid.Cells.Count)];
        RandomStream.FromSeed(0).Choose(order, order.Length);

        // One cell of each stratum comes first, then a second of each, so that a short trial reaches the most strata.
        Condition[] conditions =
        [
            .. order
                .Select(position => builder.Of(study.Grid.Cells[position]))
                .GroupBy(StratumOf)
                .SelectMany(stratum => stratum.Index())
                .OrderBy(member => member.Index)
                .Select(member => member.Item),
        ];

        // The first stretch only warms the code up.
        RunStretch(conditions, []);
        List<(string, Outcome)> fits = [];
        List<Timing> timings = RunStretch(conditions, fits);
        double rows = conditions.Sum(each => (double)each.Cell.Replications * each.Methods.Sum(m => m.Terms.Count));
        return new Trial(Limited(SecondsOfFits(conditions, timings)), Limited(StartUp + rows * SecondsPerRow), fits);
    }

    public TimeSpan WallTime(int cores) => Fitting / cores + Serial;

    /// <summary>Cells of one size with the same methods take about equally long.</summary>
    private static string StratumOf(Condition condition) =>
        $"{condition.Cases}|{condition.Population.Variables.Count}|{string.Join(',', condition.Cell.MethodIds)}";

    /// <summary>Runs one replication of each cell in turn until the time is up.</summary>
    private static List<Timing> RunStretch(Condition[] conditions, List<(string, Outcome)> fits)
    {
        var kept = new Workspace();
        var scratch = new Workspace();
        List<Timing> timings = [];
        var clock = Stopwatch.StartNew();
        do
        {
            Condition condition = conditions[timings.Count % conditions.Length];
            int replication = timings.Count / conditions.Length + 1;
            using Workspace.Mark scope = kept.Scope();
            if (replication == 1)
            {
                // A mechanism calibrates itself on its first draw, which a run pays for only once.
                condition.Draw(replication, kept, scratch);
            }
            long start = Stopwatch.GetTimestamp();
            Sample sample = condition.Draw(replication, kept, scratch);
            foreach (BoundMethod method in condition.Methods)
            {
                fits.Add((method.Id, method.Apply(sample, replication).Outcome));
            }
            timings.Add(new Timing(condition, Stopwatch.GetElapsedTime(start).TotalSeconds));
        } while (clock.Elapsed < Stretch);
        return timings;
    }

    /// <summary>A stratum that the trial did not reach counts as the mean of those that it did.</summary>
    private static double SecondsOfFits(Condition[] conditions, List<Timing> timings)
    {
        Dictionary<string, double> means = timings
            .GroupBy(timing => StratumOf(timing.Condition))
            .ToDictionary(stratum => stratum.Key, stratum => stratum.Average(timing => timing.Seconds));
        double overall = means.Values.Average();
        return conditions.Sum(each => each.Cell.Replications * means.GetValueOrDefault(StratumOf(each), overall));
    }

    private static TimeSpan Limited(double seconds) => TimeSpan.FromSeconds(Math.Min(seconds, MostSeconds));

    private readonly record struct Timing(Condition Condition, double Seconds);
}
