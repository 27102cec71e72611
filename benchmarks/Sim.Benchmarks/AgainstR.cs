using Sim.Models.Input;
using Sim.Reports.Formats;
using Sim.Simulation.Conditions;

namespace Sim.Benchmarks;

/// <summary>CPU per replication of <c>sim</c> and of the R scripts in peers/, on one cell of each study.</summary>
internal static class AgainstR
{
    private const string ReplicationsInR = "3";

    public static IEnumerable<Table> Run(string[] studies)
    {
        IEnumerable<Baseline> chosen = Baseline.All.Where(each => studies.Length == 0 || studies.Contains(each.Study));
        string[] columns = ["R, ms", "sim, ms", "ratio", "sim, MB"];
        return
        [
            Table.Plain(["study", "method"], columns, chosen.SelectMany(Measure)) with
            {
                Title = "CPU per replication",
            },
        ];
    }

    /// <summary>The seconds in R and in sim, as milliseconds, and their ratio.</summary>
    public static Field[] TimeFields(double theirs, double ours) =>
        [Field.Of(1000 * theirs, 0), Field.Of(1000 * ours, 3), Field.Of(theirs / ours, 0)];

    private static IEnumerable<Row> Measure(Baseline baseline)
    {
        Console.Error.WriteLine($"Measuring {baseline.Study}");
        string[] arguments = [baseline.Cell, ReplicationsInR, .. baseline.MoreArguments];
        Dictionary<string, double> stepSeconds = Child.CpuSeconds(baseline.Script, arguments);
        bool hasR = stepSeconds.Count > 0;
        Condition condition = InProcess.ConditionOf(baseline.Study, baseline.Cell);
        BoundMethod[] methods = [.. condition.Methods.Where(method => !hasR || stepSeconds.ContainsKey(method.Id))];

        double SecondsInR(params string[] ids) =>
            hasR ? ids.SelectMany(baseline.StepsOf).Distinct().Sum(step => stepSeconds[step]) : double.NaN;
        Row RowOf(string label, double theirs, double ours, double megabytes = double.NaN) =>
            new([baseline.Study, label], [.. TimeFields(theirs, ours), Field.Of(megabytes, 0)]);

        foreach (BoundMethod method in methods)
        {
            yield return RowOf(method.Id, SecondsInR(method.Id), InProcess.SecondsOf(condition, method));
        }
        string[] all = [.. methods.Select(method => method.Id)];
        Cost whole = WholeRun(baseline, all);
        double secondsEach = whole.CpuSeconds / baseline.Replications;
        yield return RowOf($"whole run of {baseline.Replications}", SecondsInR(all), secondsEach, whole.PeakMegabytes);
    }

    private static Cost WholeRun(Baseline baseline, string[] methods)
    {
        string replications = Numbers.Whole(baseline.Replications);
        string ids = string.Join(',', methods);
        return Child.SimRun(baseline.Study, "--where", baseline.Cell, "--reps", replications, "--methods", ids);
    }
}
