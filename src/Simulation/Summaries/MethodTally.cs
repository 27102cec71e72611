using Sim.Estimators.Fits;
using Sim.Models.Syntax;
using Sim.Simulation.Conditions;
using Sim.Simulation.Measures;
using Sim.Simulation.Store;

namespace Sim.Simulation.Summaries;

/// <summary>The sums of one method in one cell, for each of its terms and each measure of whole fits.</summary>
internal sealed class MethodTally
{
    private readonly SummaryRules rules;
    private readonly int pValuePosition;
    private readonly Series?[] ofTerms;
    private readonly bool[] hasIntervals;
    private int usable;
    private int lastUsed = int.MaxValue;

    /// <param name="terms">The stored terms.</param>
    /// <param name="truth">The cell's true values.</param>
    /// <param name="rules">The study's rules.</param>
    /// <param name="batchesFor">
    /// Room for the batches of a term (or, with a null term, a measure of fits), if it needs the jackknife.
    /// </param>
    /// <param name="test">The p-value of the method's test of fit, if that is not <c>pvalue</c>.</param>
    public MethodTally(
        TermList terms,
        TrueValues truth,
        SummaryRules rules,
        Func<Term?, string?, Sums[]?> batchesFor,
        Term? test = null
    )
    {
        Series? SeriesOf(Term term) =>
            term == Term.Df || term == Term.PValue
                ? null
                : new Series(truth[term], batchesFor(term, null)) { Values = rules.Quantiles.Count > 0 ? new() : null };

        Terms = terms;
        this.rules = rules;
        pValuePosition = terms.IndexOf(test ?? Term.PValue);
        hasIntervals = new bool[terms.Count];
        ofTerms = [.. terms.Select(SeriesOf)];
        OfFits =
        [
            .. FitMeasures.All.Select(measure => (measure, new Series(double.NaN, batchesFor(null, measure.Id)))),
        ];
    }

    public TermList Terms { get; }

    public IEnumerable<(Term Term, Series Series)> OfTerms =>
        Terms.Zip(ofTerms).Where(pair => pair.Second is not null)!;

    public (FitMeasure Measure, Series Series)[] OfFits { get; }

    /// <summary>Counts a window's statuses, and settles which of its replications the measures use.</summary>
    public void AddFits(Block block)
    {
        foreach ((int replication, Fit fit) in block.Fits)
        {
            bool isUsable = rules.IsUsable(fit.Outcome);
            if (isUsable)
            {
                usable++;
                if (usable == rules.First)
                {
                    lastUsed = replication;
                }
            }
            bool hasTest = pValuePosition >= 0 && Uses(replication, fit);
            double pValue = hasTest ? fit.Estimates[pValuePosition].Value : double.NaN;
            var view = new FitView(fit.Outcome, isUsable, double.IsNaN(pValue) ? null : pValue < rules.Alpha);
            foreach ((FitMeasure measure, Series series) in OfFits)
            {
                if (measure.Test(view) is bool hit)
                {
                    var one = new Sums { Errors = Spread.Of(hit ? 1 : 0) };
                    series.Add(replication, ref one);
                }
            }
        }
    }

    /// <summary>A term's error in each replication of a window that the measures use.</summary>
    public IEnumerable<(int Replication, Estimate Estimate, double Error)> Used(Block block, int term)
    {
        // Where a term has standard errors at all, a replication without one leaves every measure.
        if (!hasIntervals[term])
        {
            hasIntervals[term] = block.Fits.Exists(stored => Intervals.Exists(stored.Fit.Estimates[term]));
        }
        double origin = Origin(ofTerms[term]!);
        bool countsFailures = block.OfFailuresToo.Contains(Terms[term]);
        foreach ((int replication, Fit fit) in block.Fits)
        {
            Estimate estimate = fit.Estimates[term];
            bool lacksInterval = hasIntervals[term] && !Intervals.Exists(estimate);
            bool isUsed = countsFailures ? replication <= lastUsed : Uses(replication, fit);
            if (isUsed && !double.IsNaN(estimate.Value) && !lacksInterval)
            {
                yield return (replication, estimate, estimate.Value - origin);
            }
        }
    }

    public void AddEstimates(Block block, MethodTally? reference, Block? referenceBlock)
    {
        Dictionary<int, double> referenceErrors = [];
        for (int term = 0; term < ofTerms.Length; term++)
        {
            if (ofTerms[term] is not Series series)
            {
                continue;
            }
            bool isPValue = Terms[term].IsPValue;
            referenceErrors.Clear();
            int referenceTerm = referenceBlock?.Terms.IndexOf(Terms[term]) ?? -1;
            if (referenceTerm >= 0)
            {
                foreach ((int replication, _, double error) in reference!.Used(referenceBlock!, referenceTerm))
                {
                    referenceErrors[replication] = error;
                }
            }
            foreach ((int replication, Estimate estimate, double error) in Used(block, term))
            {
                Sums one = SumsOf(estimate, error, series.Truth, isPValue);
                if (referenceErrors.TryGetValue(replication, out double referenceError))
                {
                    one.PairedOwn = one.Errors;
                    one.PairedReference = Spread.Of(referenceError);
                    one.PairedProducts = error * referenceError;
                }
                series.Add(replication, ref one);
                series.Values?.Add(estimate);
            }
        }
    }

    /// <summary>After the last window, since the reference may have windows that this method lacks.</summary>
    public void SetReference(MethodTally reference)
    {
        foreach ((Term term, Series series) in OfTerms)
        {
            int position = reference.Terms.IndexOf(term);
            if (position >= 0)
            {
                series.SetReference(reference.ofTerms[position]!);
            }
        }
    }

    /// <summary>The second pass: the one measure that needs the mean of all replications first.</summary>
    public void AddCoverageOfMean(Block block)
    {
        var hit = new Sums { CoveredMean = 1 };
        for (int term = 0; term < ofTerms.Length; term++)
        {
            if (!hasIntervals[term])
            {
                continue;
            }
            Series series = ofTerms[term]!;
            double mean = series.Total.Errors.Mean + Origin(series);
            foreach ((int replication, Estimate estimate, _) in Used(block, term))
            {
                if (rules.Covers(estimate, mean))
                {
                    series.Add(replication, ref hit);
                }
            }
        }
    }

    private static double Origin(Series series) => double.IsNaN(series.Truth) ? 0 : series.Truth;

    private bool Uses(int replication, Fit fit) => replication <= lastUsed && rules.IsUsable(fit.Outcome);

    private Sums SumsOf(in Estimate estimate, double error, double truth, bool isPValue)
    {
        var one = new Sums { Errors = Spread.Of(error), FourthPowers = error * error * error * error };
        if (!double.IsNaN(estimate.Se))
        {
            one.StandardErrors = Spread.Of(estimate.Se);
            one.SeFourthPowers = one.StandardErrors.Squares * one.StandardErrors.Squares;
        }
        bool? rejects = isPValue ? estimate.Value < rules.Alpha : null;
        if (Intervals.Exists(estimate))
        {
            one.Intervals = 1;
            one.Covered = rules.Covers(estimate, truth) ? 1 : 0;
            bool liesBelow = (Intervals.HasOwnLimits(estimate) ? estimate.Upper : estimate.Value) < truth;
            one.MissedBelow = one.Covered == 0 && liesBelow ? 1 : 0;
            rejects = rules.Rejects(estimate);
        }
        one.Tests = rejects is null ? 0 : 1;
        one.Rejected = rejects == true ? 1 : 0;
        return one;
    }
}
