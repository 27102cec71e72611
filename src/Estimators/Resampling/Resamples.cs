using System.Numerics.Tensors;
using Sim.Estimators.Analyses;
using Sim.Estimators.Fits;
using Sim.Numerics;

namespace Sim.Estimators.Resampling;

/// <summary>Samples of cases with replacement, within each group. Each draw has its own stream, so no result depends on their order.</summary>
/// <param name="address">The streams.</param>
/// <param name="count">The number of draws.</param>
internal sealed class Resamples(StreamAddress address, int count)
{
    /// <summary>The draws that one core takes at a time.</summary>
    private const int Batch = 50;

    public int Count => count;

    /// <summary>Draws the rows, and returns the rest of the draw's stream.</summary>
    public RandomStream Choose(int draw, IReadOnlyList<int> sizes, Span<int> rows)
    {
        RandomStream random = address.Open(draw);
        int first = 0;
        for (int group = 0; group < sizes.Count; group++)
        {
            Span<int> own = rows.Slice(first, sizes[group]);
            random.FillBelow(own.Length, own);
            if (first > 0)
            {
                TensorPrimitives.Add(own, first, own);
            }
            first += own.Length;
        }
        return random;
    }

    /// <summary>Applies a method to each resample, and hands over the fits that have estimates, from any thread.</summary>
    public void Refit(IMethod method, Sample sample, double[]? start, Action<int, Fit> take)
    {
        Workspace own = sample.Scratch;
        IReadOnlyList<int> sizes = sample.GroupSizes;
        int done = 0;
        own.Cores.ForEach((count + Batch - 1) / Batch, own, (batch, scratch) =>
        {
            Workspace kept = scratch == own ? sample.Kept : new Workspace();
            for (int draw = batch * Batch; draw < Math.Min(count, (batch + 1) * Batch); draw++)
            {
                using Workspace.Mark ofSample = kept.Scope();
                using Workspace.Mark ofMethod = scratch.Scope();
                Span<int> rows = scratch.Uncleared<int>(sample.Data.Rows);
                RandomStream random = Choose(draw, sizes, rows);
                Fit fit = method.Apply(sample.Resampled(rows, start, kept, scratch), random);
                if (fit.HasEstimates)
                {
                    take(draw, fit);
                }
                own.OnProgress?.Invoke(new WorkDone("bootstrap draws", Interlocked.Increment(ref done), count));
            }
        });
    }
}
