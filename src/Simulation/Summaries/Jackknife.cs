using Sim.Simulation.Measures;

namespace Sim.Simulation.Summaries;

/// <summary>
/// The Monte Carlo error of an average over terms, methods and cells, by the jackknife: one replication is left out of
/// all of them at once. That allows for terms from one fit and for cells that share their data. For a mean it equals
/// the standard error of the per-replication averages.
/// </summary>
internal sealed class Jackknife(string measure)
{
    private double[] shifts = [];
    private Spread[] errors = [];
    private int count;

    public double Mcse
    {
        get
        {
            if (measure != MeasureList.PooledSd)
            {
                return ErrorOf(shifts.Select(shift => shift / count));
            }
            Spread all = Spread.Total(errors);
            return ErrorOf(errors.Select(batch => (all - batch).Sd - all.Sd));
        }
    }

    /// <summary>The error of a single measure.</summary>
    public static double ErrorOf(Series series, TermMeasure measure, SummaryRules rules)
    {
        var jackknife = new Jackknife(measure.Id);
        jackknife.AddShifts(series, measure.Compute, rules);
        return jackknife.Mcse;
    }

    /// <summary>From the changes in a statistic as each batch is left out.</summary>
    public static double ErrorOf(IEnumerable<double> changes)
    {
        Spread spread = Spread.Total(changes.Select(Spread.Of));
        return (spread.Count - 1) * spread.MeanError;
    }

    /// <summary>
    /// Adds one member of the average. The formula is null for pooled_sd, which needs only the errors.
    /// </summary>
    public void Add(Series series, Formula? formula, SummaryRules rules)
    {
        if (formula is null)
        {
            AddErrors(series.Batches);
        }
        else
        {
            AddShifts(series, formula, rules);
        }
    }

    private void AddErrors(ReadOnlySpan<Sums> batches)
    {
        Array.Resize(ref errors, Math.Max(errors.Length, batches.Length));
        for (int k = 0; k < batches.Length; k++)
        {
            errors[k] += batches[k].Errors;
        }
    }

    /// <summary>
    /// Adds how far the measure moves as each batch is left out. A member that cannot spare a batch has an unknown
    /// error, and so then has the average.
    /// </summary>
    private void AddShifts(Series series, Formula formula, SummaryRules rules)
    {
        ReadOnlySpan<Sums> batches = series.Batches;
        double whole = formula(series.Total, series.Truth, rules).Value;
        if (!double.IsFinite(whole))
        {
            return;
        }
        count++;
        Array.Resize(ref shifts, Math.Max(shifts.Length, batches.Length));
        for (int k = 0; k < batches.Length; k++)
        {
            shifts[k] += formula(series.Total - batches[k], series.Truth, rules).Value - whole;
        }
    }
}
