using MathNet.Numerics.Statistics;
using Sim.Estimators.Fits;
using Sim.Numerics;
using Sim.Simulation.Conditions;
using Sim.Simulation.Measures;
using Sim.Simulation.Store;
using Sim.Simulation.Studies;
using Sim.Simulation.Summaries;

namespace Sim.Tests.Simulation.Measures;

/// <summary>Ratios of two methods that fail on different replications.</summary>
public class RatioErrorTests
{
    private const int Replications = 120;

    private static readonly TermList Terms = TermList.Parse(["Y~X", "X~1"]);

    private readonly Study study = Given.Study(
        Scratch.SmallStudy + "measures: { reference: tsml }\ngroups: { both: [Y~X, X~1] }"
    );

    [Theory]
    [InlineData("Y~X", "ese_ratio")]
    [InlineData("Y~X", "relative_precision")]
    [InlineData("both", "ese_ratio")]
    public void TheErrorIsTheSdOverRepeatedSimulations(string term, string measure)
    {
        Measured[] ratios = [.. Enumerable.Range(1, 150).Select(seed => Find([Simulate(seed)], term, measure))];
        double sd = ratios.Select(ratio => ratio.Value).StandardDeviation();
        double reported = ratios.Select(ratio => ratio.Mcse).RootMeanSquare();

        // The SD of 150 such values is itself uncertain by about 7%.
        Expect.Near(1, reported / sd, 0.2);
    }

    [Fact]
    public void TheReferenceCountsInWindowsThatTheMethodLacks()
    {
        Batch all = Simulate(1).Where((method, replication) => method == "tsml" || replication <= 60);
        Batch[] windows = [all.Where((_, number) => number <= 60), all.Where((_, number) => number > 60)];
        Measured whole = Find([all], "Y~X", "ese_ratio");
        Measured split = Find(windows, "Y~X", "ese_ratio");
        Expect.Near(whole.Value, split.Value, 1e-12);
        Expect.Near(whole.Mcse, split.Mcse, 1e-12);
    }

    [Fact]
    public void MethodsWithNoReplicationInCommonHaveTheErrorOfIndependentSds()
    {
        Batch apart = Simulate(1).Where((method, replication) => (method == "tsml") == (replication % 2 == 0));
        Measured ratio = Find([apart], "Y~X", "ese_ratio");
        Assert.InRange(ratio.Mcse / ratio.Value, 0.1, 0.3);
    }

    [Fact]
    public void AnAverageOfRatiosFromTwoReplicationsHasNoError()
    {
        Batch few = Simulate(1, failures: 0).Where((method, replication) => method == "tsml" || replication <= 2);
        Measured average = Find([few], "both", "ese_ratio");
        Assert.True(average.Value > 0);
        Assert.Equal(double.NaN, average.Mcse);
    }

    /// <summary>The methods all but agree, and a tenth of the estimates are twice as wild.</summary>
    private static Batch Simulate(int seed, double failures = 0.3)
    {
        RandomStream random = RandomStream.FromSeed(seed);
        Block[] blocks = [new("acml", Terms, []), new("tsml", Terms, [])];
        for (int replication = 1; replication <= Replications; replication++)
        {
            double scale = random.Uniform() < 0.1 ? 2 : 1;
            double[] shared = [scale * random.Normal(), scale * random.Normal()];
            foreach (Block block in blocks)
            {
                Problems problems = random.Uniform() < failures ? Problems.Nonconverged : Problems.None;
                var fit = new Fit(Terms, new Outcome(problems, null));
                fit.Estimates[0] = new Estimate(shared[0] + 0.05 * random.Normal());
                fit.Estimates[1] = new Estimate(shared[1] + 0.05 * random.Normal());
                block.Fits.Add(new StoredFit(replication, fit));
            }
        }
        return new Batch(null, blocks);
    }

    private Measured Find(Batch[] windows, string term, string measure)
    {
        List<SummaryRow> rows = new CellSummarizer(study, new TrueValues([], []), Replications).Summarize(() =>
            windows
        );
        return rows.Single(row => (row.Method, row.Term?.Text, row.Measure) == ("acml", term, measure)).Measured;
    }
}
