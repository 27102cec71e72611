using CustomEstimator;
using Sim.Simulation;

string study = Path.Combine(AppContext.BaseDirectory, "study.yaml");
string folder = args.FirstOrDefault() ?? "runs/custom-estimator";
IReadOnlyList<PerformanceRow> summary = new StudyRunner()
    .Register("mean-substitution", new MeanSubstitution())
    .Run(study, folder);

foreach (PerformanceRow row in summary.Where(row => row is { Term: "y~x", Measure: "bias" }))
{
    string bias = FormattableString.Invariant($"bias {row.Value:F3} (Monte Carlo error {row.Mcse:F3})");
    Console.WriteLine($"missing {row.Levels["missing"]}, {row.Method}: {bias}");
}
