using Sim.Models.Syntax;
using Sim.Simulation.Grids;
using Sim.Simulation.Measures;
using Sim.Simulation.Store;
using Sim.Simulation.Studies;

namespace Sim.Simulation.Summaries;

/// <summary>One method's intervals, from the one that holds the true value most easily. The first so many hold it.</summary>
internal sealed record RankedIntervals(string Method, float[] Lower, float[] Upper, int Covering);

/// <summary>Some intervals of one term in one cell. The summary keeps them, so that a zip plot needs no parts.</summary>
internal sealed record IntervalSample(string Cell, string Term, double Truth, List<RankedIntervals> Methods)
{
    private const int MostIntervals = 400;

    /// <summary>Of the study's main term, in the cell where its mean coverage is lowest. Null if nothing has a coverage.</summary>
    public static IntervalSample? Of(Summary summary, Study study, RunFolder run)
    {
        double[] Values(Cell cell, Term term, string measure) =>
            [
                .. summary
                    .Cells.GetValueOrDefault(cell.Key, [])
                    .Where(row => row.Measure == measure && row.Term == term)
                    .Select(row => row.Measured.Value),
            ];
        if (
            summary
                .MainTerms(study)
                .FirstOrDefault(term =>
                    run.Grid.Cells.Any(cell => Values(cell, term, TermMeasures.Coverage).Length > 0)
                )
            is not Term main
        )
        {
            return null;
        }
        Cell worst = run.Grid.Cells.MinBy(cell =>
            Values(cell, main, TermMeasures.Coverage).DefaultIfEmpty(2).Average()
        )!;
        double truth = Values(worst, main, MeasureList.TrueValue)[0];
        List<RankedIntervals> methods =
        [
            .. run
                .Store.Read(worst)
                .First()
                .Blocks.Where(block => block.Terms.Contains(main))
                .Select(block => Rank(block, main, truth, study.Rules))
                .Where(ranked => ranked.Lower.Length > 0),
        ];
        return methods.Count > 0 ? new IntervalSample(worst.At.ToString(), main.Text, truth, methods) : null;
    }

    /// <summary>By the error over the interval's reach toward the true value, which is |z| over its critical value.</summary>
    private static RankedIntervals Rank(Block block, Term term, double truth, SummaryRules rules)
    {
        (double Lower, double Upper, double Strain)[] intervals =
        [
            .. from stored in block
                .Fits.Where(stored => rules.IsUsable(stored.Fit.Outcome))
                .Take(Math.Min(MostIntervals, rules.First))
            let estimate = stored.Fit[term]
            let limits = Intervals.Limits(rules.NormalIntervals ? estimate with { Df = double.NaN } : estimate)
            where float.IsFinite((float)limits.Lower) && float.IsFinite((float)limits.Upper)
            let strain = Math.Abs(estimate.Value - truth)
                / Math.Abs(estimate.Value - (truth < estimate.Value ? limits.Lower : limits.Upper))
            orderby strain
            select (limits.Lower, limits.Upper, strain),
        ];
        return new RankedIntervals(
            block.Method,
            [.. intervals.Select(each => (float)each.Lower)],
            [.. intervals.Select(each => (float)each.Upper)],
            intervals.Count(each => !(each.Strain > 1))
        );
    }
}
