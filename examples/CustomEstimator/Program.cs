using CustomEstimator;
using Sim.Simulation;

IReadOnlyList<PerformanceRow> summary = new StudyRunner()
    .Register("mean-substitution", new MeanSubstitution())
    .Run(Path.Combine(AppContext.BaseDirectory, "study.yaml"), args.FirstOrDefault() ?? "runs/custom-estimator");

foreach (PerformanceRow row in summary.Where(row => row is { Term: "y~x", Measure: "bias" }))
{
    Console.WriteLine(
        FormattableString.Invariant(
            $"missing {row.Levels["missing"]}, {row.Method}: bias {row.Value:F3} (Monte Carlo error {row.Mcse:F3})"
        )
    );
}
