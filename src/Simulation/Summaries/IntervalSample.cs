using Sim.Estimators.Fits;
using Sim.Models.Syntax;
using Sim.Numerics;
using Sim.Simulation.Grids;
using Sim.Simulation.Measures;
using Sim.Simulation.Store;
using Sim.Simulation.Studies;

namespace Sim.Simulation.Summaries;

/// <summary>
/// Some intervals of one term in one cell. The summary keeps them, so that a zip plot needs no parts.
/// </summary>
internal sealed record IntervalSample(string Cell, string Term, double Truth, List<RankedIntervals> Methods)
{
    private const int MostIntervals = 400;

    /// <summary>Stands in where a cell has no coverage, so that it is never the lowest.</summary>
    private const double AboveAnyCoverage = 2;

    /// <summary>
    /// Of the study's main term, in the cell where its mean coverage is lowest. Null if nothing has a coverage.
    /// </summary>
    public static IntervalSample? Of(Summary summary, Study study, RunFolder run)
    {
        double[] Coverages(Cell cell, Term term) => ValuesOf(summary, cell, term, TermMeasures.Coverage);
        bool HasCoverage(Term term) => study.Grid.Cells.Any(cell => Coverages(cell, term).Length > 0);

        Term? main = summary.MainTerms(study).FirstOrDefault(HasCoverage);
        if (main is null)
        {
            return null;
        }
        Cell worst = study.Grid.Cells.MinBy(cell => Coverages(cell, main).DefaultIfEmpty(AboveAnyCoverage).Average())!;
        double truth = ValuesOf(summary, worst, main, MeasureList.TrueValue)[0];
        Batch firstWindow = run.Store.Read(worst).First();
        List<RankedIntervals> methods = [];
        foreach (Block block in firstWindow.Blocks.Where(block => block.Terms.Contains(main)))
        {
            RankedIntervals ranked = Rank(block, main, truth, study.Rules.At(worst.Recipe));
            if (ranked.Lower.Length > 0)
            {
                methods.Add(ranked);
            }
        }
        return methods.Count > 0 ? new IntervalSample(worst.At.ToString(), main.Text, truth, methods) : null;
    }

    /// <summary>The level of the intervals.</summary>
    public double ConfidenceIn(Study study) =>
        study.Grid.Cells.FirstOrDefault(cell => cell.At.ToString() == Cell) is Cell own
            ? SummaryRules.ConfidenceOf(own.Recipe)
            : Gaussian.UsualConfidence;

    /// <summary>The open end of an interval becomes the largest float, since JSON has no infinity.</summary>
    private static float Narrowed(double limit) => (float)Math.Clamp(limit, float.MinValue, float.MaxValue);

    private static double[] ValuesOf(Summary summary, Cell cell, Term term, string measure)
    {
        List<SummaryRow> rows = summary.Cells.GetValueOrDefault(cell.Key, []);
        return [.. rows.Where(row => row.Measure == measure && row.Term == term).Select(row => row.Measured.Value)];
    }

    /// <summary>
    /// By the error over the interval's reach toward the true value, which is |z| over its critical value. A
    /// method's own interval need not hold its estimate, so whether it covers is asked separately.
    /// </summary>
    private static RankedIntervals Rank(Block block, Term term, double truth, SummaryRules rules)
    {
        IEnumerable<StoredFit> usable = block.Fits.Where(stored => rules.IsUsable(stored.Fit.Outcome));
        List<(float Lower, float Upper, bool Holds, double RelativeZ)> intervals = [];
        foreach (StoredFit stored in usable.Take(Math.Min(MostIntervals, rules.First)))
        {
            Estimate estimate = stored.Fit[term];
            if (rules.NormalIntervals)
            {
                estimate = estimate with { Df = double.NaN };
            }
            (double lower, double upper) = Intervals.Limits(estimate, rules.Confidence);
            if (!double.IsNaN(estimate.Value) && Intervals.Exists(estimate))
            {
                double limitTowardTruth = truth < estimate.Value ? lower : upper;
                double relativeZ = Math.Abs(estimate.Value - truth) / Math.Abs(estimate.Value - limitTowardTruth);
                bool holds = rules.Covers(estimate, truth);
                intervals.Add((Narrowed(lower), Narrowed(upper), holds, relativeZ));
            }
        }
        var ranked = intervals.OrderBy(interval => !interval.Holds).ThenBy(interval => interval.RelativeZ).ToArray();
        return new RankedIntervals(
            block.Method,
            [.. ranked.Select(interval => interval.Lower)],
            [.. ranked.Select(interval => interval.Upper)],
            Covering: ranked.Count(interval => interval.Holds)
        );
    }
}
