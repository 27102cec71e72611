using Sim.Reports.Formats;
using Sim.Simulation.Conditions;

namespace Sim.Benchmarks;

/// <summary>
/// Single methods against the fastest way to the same result in R, so that the baseline is no straw man.
/// </summary>
internal static class Fastest
{
    private const string ReplicationsInR = "5";

    public static IEnumerable<Table> Run()
    {
        Dictionary<string, double> fiml = Child.CpuSeconds("fiml.R", ReplicationsInR);
        Row[] rows = [Tsml(), Lms(), Fiml("OpenMx", fiml), Fiml("lavaan", fiml)];
        return [Table.Plain(["method", "in R"], ["R, ms", "sim, ms", "ratio"], rows) with { Title = "CPU per fit" }];
    }

    private static Row Tsml()
    {
        Baseline baseline = Baseline.Of("savalei2017-tsml");
        Dictionary<string, double> steps = Child.CpuSeconds(
            baseline.Script,
            baseline.Cell,
            ReplicationsInR,
            "fast",
            "tsml"
        );
        double theirs = steps.Count > 0 ? steps.Values.Sum() : double.NaN;
        Condition condition = InProcess.ConditionOf(baseline.Study, baseline.Cell);
        return RowOf("tsml", "lavaan's EM and analytic information", theirs, condition);
    }

    private static Row Lms()
    {
        Baseline baseline = Baseline.Of("cham2017");
        Dictionary<string, double> steps = Child.CpuSeconds(baseline.Script, baseline.Cell, ReplicationsInR, "lms");
        Condition condition = InProcess.ConditionOf(baseline.Study, baseline.Cell);
        return RowOf("lms", "modsem", steps.GetValueOrDefault("lms", double.NaN), condition);
    }

    private static Row Fiml(string program, Dictionary<string, double> secondsByProgram)
    {
        Condition condition = InProcess.ConditionOf("benchmarks/peers/fiml.yaml", "");
        return RowOf("fiml", program, secondsByProgram.GetValueOrDefault(program, double.NaN), condition);
    }

    private static Row RowOf(string method, string peer, double theirs, Condition condition)
    {
        double ours = InProcess.SecondsOf(condition, condition.Methods.Single(each => each.Id == method));
        return new Row([method, peer], AgainstR.TimeFields(theirs, ours));
    }
}
