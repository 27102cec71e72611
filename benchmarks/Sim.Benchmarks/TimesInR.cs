using Sim.Models.Input;

namespace Sim.Benchmarks;

/// <summary>One run of a study's R script.</summary>
internal sealed class TimesInR
{
    private readonly Baseline baseline;
    private readonly Dictionary<string, double> secondsOfStep;

    public TimesInR(Baseline baseline)
    {
        Console.Error.WriteLine($"Measuring {baseline.Study}");
        this.baseline = baseline;
        string[] arguments = [baseline.Cell, Numbers.Whole(baseline.ReplicationsInR), .. baseline.MoreArguments];
        secondsOfStep = Child.CpuSeconds(baseline.Script, arguments);
    }

    /// <summary>Where R did not run, every method is measured alone.</summary>
    public bool Covers(string method) => secondsOfStep.Count == 0 || secondsOfStep.ContainsKey(method);

    /// <summary>Per replication. A step that the methods share counts once.</summary>
    public double SecondsOf(string[] methods) =>
        methods.SelectMany(baseline.StepsOf).Distinct().Sum(step => secondsOfStep.GetValueOrDefault(step, double.NaN));
}
