using Sim.Models;
using Sim.Simulation;

namespace Sim.Tests.Simulation;

public sealed class OwnEstimatorTests : IDisposable
{
    private const string StudyText = """
        replications: 12
        population: { kind: normal, n: 20, variables: [x, y] }
        missingness: [{ kind: block, items: y, rate: 0.25 }]
        model: y ~ x
        methods: [fiml, mine]
        """;

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void AnEstimatorInCSharpRunsBesideTheBuiltInOnesAndTheCommandLineReadsItsRun()
    {
        string study = scratch.Write("study.yaml", StudyText);
        IReadOnlyList<PerformanceRow> Run(string folder, int workers) =>
            new StudyRunner { Workers = workers }
                .Register("mine", new NoisyMean())
                .Run(study, scratch[folder], replications: 400);
        IReadOnlyList<PerformanceRow> summary = Run("one", 1);
        PerformanceRow Row(string method, string measure, string term = null) =>
            summary.Single(row => (row.Method, row.Measure, row.Term) == (method, measure, term));
        Expect.Near(0.5, Row("mine", "bias", "x~1").Value, 0.06);
        Expect.Near(40, Row("mine", "error").Value, 20);
        Assert.Equal(400, Row("fiml", "ok").Value);
        Run("three", 3);
        Assert.Equal(Scratch.Rows(scratch["one"]), Scratch.Rows(scratch["three"]));
        File.Delete(scratch["one/summary.parquet"]);
        Assert.Contains("InvalidOperationException: unlucky", Scratch.Sim("status", scratch["one"]).Succeeded().Out);
    }

    private sealed class NoisyMean : IEstimator
    {
        public IReadOnlyList<string> Terms => ["x~1"];

        public Estimation Estimate(DataSet data, Random random)
        {
            if (random.Next(10) == 0)
            {
                throw new InvalidOperationException("unlucky");
            }
            double noisyMean = data.Column("x").Average() + random.NextDouble();
            return Estimation.Ok(new TermEstimate("x ~ 1", noisyMean, 1));
        }
    }
}
