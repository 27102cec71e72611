using MathNet.Numerics.Statistics;

namespace Sim.Tests.Simulation.Summaries;

public sealed class AverageTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void TheErrorOfAnAverageOverCellsComesFromPerReplicationAverages()
    {
        string run = scratch.Run(Scratch.SmallStudy, "run");
        var rows = Scratch.Sim("export", run, "--replications").Csv.With("n=80", "method=acml", "term=Y~X");
        double[] averages =
        [
            .. rows.GroupBy(row => row["replication"]).Select(same => same.Average(row => row.Number("estimate"))),
        ];
        var table = Scratch.Sim("tables", run, "--format", "csv", "--mcse").Csv.With("n=80").Single();
        const double TrueSlope = 0.3 / (1.6 / 3);
        Expect.Near(averages.Mean() - TrueSlope, table.Number("acml;bias;value"), 1e-6);
        Expect.Near(averages.StandardDeviation() / Math.Sqrt(12), table.Number("acml;bias;mcse"), 1e-7);
    }

    [Fact]
    public void AnSdOverCellsAndTermsEqualsThatOfAllTheirErrors()
    {
        const string Additions = """
              - { id: sd, methods: [acml], targets: [means], measures: [pooled_sd], rows: [n] }
            groups: { means: ["*~1"] }
            """;
        string run = scratch.Run(Scratch.SmallStudy + Additions, "run");
        var rows = Scratch.Sim("export", run, "--replications").Csv.With("n=40", "method=acml");
        var errors = rows.Where(row => row["term"] is "X~1" or "Y~1").Select(row => row.Number("estimate"));
        var table = Scratch.Sim("tables", run, "--table", "sd", "--format", "csv").Csv;
        Expect.Near(errors.StandardDeviation(), table[0].Number("value"), 1e-6);
    }
}
