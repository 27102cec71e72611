using Sim.Simulation.Measures;

namespace Sim.Simulation.Summaries;

/// <summary>
/// The sums of one quantity in one cell. Where it needs the jackknife they are also kept by batch, which is the
/// replication itself up to <see cref="MostBatches"/> replications and the replication modulo that number beyond.
/// </summary>
internal sealed class Series(double truth, Sums[]? batches)
{
    public const int MostBatches = 1000;

    private Sums total;

    public double Truth => truth;

    /// <summary>Null unless a quantile is asked for.</summary>
    public TermValues? Values { get; init; }

    public ref readonly Sums Total => ref total;

    public ReadOnlySpan<Sums> Batches => batches;

    public void Add(int replication, ref Sums one)
    {
        total.Add(ref one);
        batches?[(replication - 1) % MostBatches].Add(ref one);
    }

    /// <summary>Takes over the errors of the same term by the reference method. Both must keep batches.</summary>
    public void SetReference(Series reference)
    {
        total.Reference = reference.Total.Errors;
        for (int k = 0; k < batches!.Length; k++)
        {
            batches[k].Reference = reference.Batches[k].Errors;
        }
    }
}
