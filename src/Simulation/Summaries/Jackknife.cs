using Sim.Simulation.Measures;

namespace Sim.Simulation.Summaries;

/// <summary>
/// The Monte Carlo error of an average over terms, methods and cells, by the jackknife: one replication is left out of
/// all of them at once. That allows for terms from one fit and for cells that share their data. For a mean it equals the
/// standard error of the per-replication averages.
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
            Spread all = errors.Aggregate(default(Spread), (sum, batch) => sum + batch);
            return ErrorOf(
                measure == MeasureList.PooledSd
                    ? errors.Select(batch => (all - batch).Sd - all.Sd)
                    : shifts.Select(shift => shift / count)
            );
        }
    }

    /// <summary>From the changes in a statistic as each batch is left out.</summary>
    public static double ErrorOf(IEnumerable<double> changes)
    {
        Spread spread = changes.Aggregate(default(Spread), (sum, value) => sum + Spread.Of(value));
        return (spread.Count - 1) * spread.MeanError;
    }

    public void Add(Series series, Formula? formula, SummaryRules rules)
    {
        ReadOnlySpan<Sums> batches = series.Batches;
        if (formula is null)
        {
            Array.Resize(ref errors, Math.Max(errors.Length, batches.Length));
            for (int k = 0; k < batches.Length; k++)
            {
                errors[k] += batches[k].Errors;
            }
            return;
        }
        double whole = formula(series.Total, series.Truth, rules).Value;
        if (!double.IsFinite(whole))
        {
            return;
        }
        count++;
        Array.Resize(ref shifts, Math.Max(shifts.Length, batches.Length));
        for (int k = 0; k < batches.Length; k++)
        {
            double shift = formula(series.Total - batches[k], series.Truth, rules).Value - whole;
            shifts[k] += double.IsFinite(shift) ? shift : 0;
        }
    }
}
