using Sim.Reports.Tables;
using Sim.Simulation.Conditions;

namespace Sim.Benchmarks;

/// <summary>Single methods against the fastest way to the same result in R, so that the baseline is no straw man.</summary>
internal static class Fastest
{
    public static IEnumerable<Table> Run()
    {
        (Baseline parcels, Baseline interaction) = (AgainstR.Baselines[1], AgainstR.Baselines[^1]);
        Dictionary<string, double> fiml = Child.CpuSeconds("fiml.R", "5");
        yield return Table.Plain(
            ["method", "in R"],
            ["R, ms", "sim, ms", "ratio"],
            [
                RowOf(
                    "tsml",
                    "lavaan's EM and analytic information",
                    Child
                        .CpuSeconds(parcels.Script, parcels.Cell, "5", "fast", "tsml")
                        .Values.DefaultIfEmpty(double.NaN)
                        .Sum(),
                    InProcess.ConditionOf(parcels.Study, parcels.Cell)
                ),
                RowOf(
                    "lms",
                    "modsem",
                    Child
                        .CpuSeconds(interaction.Script, interaction.Cell, "5", "lms")
                        .GetValueOrDefault("lms", double.NaN),
                    InProcess.ConditionOf(interaction.Study, interaction.Cell)
                ),
                .. ((string[])["OpenMx", "lavaan"]).Select(program =>
                    RowOf(
                        "fiml",
                        program,
                        fiml.GetValueOrDefault(program, double.NaN),
                        InProcess.ConditionOf("benchmarks/peers/fiml.yaml", "")
                    )
                ),
            ]
        ) with
        {
            Title = "CPU per fit",
        };
    }

    private static Row RowOf(string method, string peer, double theirs, Condition condition)
    {
        double ours = InProcess.SecondsOf(condition, condition.Methods.Single(each => each.Id == method));
        return new Row(
            [method, peer],
            [Field.Of(1000 * theirs, 0), Field.Of(1000 * ours, 3), Field.Of(theirs / ours, 0)]
        );
    }
}
