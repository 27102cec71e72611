using Sim.Estimators.Fits;
using Sim.Models.Syntax;
using Sim.Simulation.Conditions;
using Sim.Simulation.Measures;
using Sim.Simulation.Store;
using Sim.Simulation.Studies;
using Sim.Simulation.Summaries;

namespace Sim.Tests.Simulation.Measures;

public class MeasureTests
{
    private static readonly double[] Estimates = [0.30, 0.55, 0.62, 0.48, 0.95, 0.70];
    private static readonly double[] Errors = [0.18, 0.20, 0.22, 0.19, 0.21, 0.17];
    private static readonly double[] Others = [0.35, 0.50, 0.66, 0.41, 0.80, 0.58];

    private static Block BlockOf(string method, IEnumerable<(Estimate Estimate, Problems Problems)> given)
    {
        TermList terms = TermList.Parse(["Y~X"]);
        List<StoredFit> fits = [];
        foreach ((Estimate estimate, Problems problems) in given)
        {
            var fit = new Fit(terms, new Outcome(problems, null));
            fit.Estimates[0] = estimate;
            fits.Add(new StoredFit(fits.Count + 1, fit));
        }
        return new Block(method, terms, fits);
    }

    /// <summary>
    /// The measures of the first block, at a true value of 0.5, read in windows of four replications.
    /// </summary>
    private static Dictionary<string, SummaryRow> Summarize(string rules, params Block[] blocks)
    {
        Study study = Given.Study(Scratch.SmallStudy + rules);
        var all = new Batch(null, blocks);
        Batch[] windows =
        [
            all.Where((_, replication) => replication <= 4),
            all.Where((_, replication) => replication > 4),
        ];
        var truth = new TrueValues(new() { [Term.Parse("Y~X")] = 0.5 }, []);
        List<SummaryRow> rows = new CellSummarizer(study, truth, replications: 8).Summarize(() => windows);
        return rows.Where(row => row.Method == blocks[0].Method).ToDictionary(row => row.Measure);
    }

    /// <summary>The expected values are rsimsum's, with the delta method for the RMSE.</summary>
    [Theory]
    [InlineData("bias", 0.100000, 0.089405)]
    [InlineData("relative_bias", 0.200000, 0.178811)]
    [InlineData("ese", 0.218998, 0.069253)]
    [InlineData("mse", 0.049967, 0.031326)]
    [InlineData("rmse", 0.223532, 0.070071)]
    [InlineData("relative_precision", -42.6188, 16.5050)]
    [InlineData("model_se", 0.195746, 0.007614)]
    [InlineData("se_ratio", 0.893829, 0.284784)]
    [InlineData("coverage", 0.833333, 0.152145)]
    [InlineData("bias_eliminated_coverage", 1, 0)]
    [InlineData("rejection", 0.833333, 0.152145)]
    public void EachMeasureAndItsErrorEqualRsimsums(string measure, double value, double mcse)
    {
        SummaryRow row = Summarize(
            "measures: { reference: tsml }",
            BlockOf("acml", Estimates.Zip(Errors, (b, s) => (new Estimate(b, s), Problems.None))),
            BlockOf("tsml", Others.Select(b => (new Estimate(b, 1), Problems.None)))
        )[measure];
        Expect.Near(value, row.Measured.Value, 1e-6 * Math.Max(1, 2 * Math.Abs(value)));
        Expect.Near(mcse, row.Measured.Mcse, 1e-6 * Math.Max(1, 4 * mcse));
        Assert.Equal(6, row.Used);
    }

    [Theory]
    [InlineData("", 3, 3, 5.0)]
    [InlineData("usable: { allow: [negative_variance] }", 4, 4, 4.25)]
    [InlineData("usable: { allow: [improper, outlier] }", 6, 5, 4.2)]
    [InlineData("usable: { first: 2 }", 3, 2, 3.5)]
    public void TheStudyChoosesWhichReplicationsCount(string rules, int usable, int used, double mean)
    {
        Problems[] problems =
        [
            Problems.None,
            Problems.NegativeVariance,
            Problems.Nonconverged | Problems.Singular,
            Problems.Outlier,
            Problems.NoStandardErrors,
            Problems.None,
            Problems.Error,
            Problems.None,
        ];
        static (Estimate, Problems) FitWith(Problems problem, int index)
        {
            double se = problem == Problems.NoStandardErrors ? double.NaN : 1;
            return (new Estimate(index + 1, se), problem);
        }

        var rows = Summarize(rules, BlockOf("acml", problems.Select(FitWith)));
        Assert.Equal(usable, (int)rows["usable"].Measured.Value);
        Assert.Equal(used, rows["mean"].Used);
        Expect.Near(mean, rows["mean"].Measured.Value, 1e-12);
        Assert.Equal([3, 1, 2, 1, 1], FitMeasures.Statuses.Select(status => rows[status].Measured.Value));
        Assert.Equal(1.0 / 8, rows["singular_rate"].Measured.Value);
    }

    [Theory]
    [InlineData("", 2.0 / 3)]
    [InlineData("measures: { intervals: normal }", 1.0 / 3)]
    public void CoverageUsesAFitsOwnDegreesOfFreedomOrLimits(string rules, double coverage)
    {
        Estimate[] estimates = [new(3, 1, Df: 5), new(3.1, 1, Df: 5), new(9, Lower: 0.4, Upper: 10)];
        Block block = BlockOf("acml", estimates.Select(estimate => (estimate, Problems.None)));
        Assert.Equal(coverage, Summarize(rules, block)["coverage"].Measured.Value);
    }
}
