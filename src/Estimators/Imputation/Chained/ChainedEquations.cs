using Sim.Estimators.Analyses;
using Sim.Estimators.Fits;
using Sim.Numerics;

namespace Sim.Estimators.Imputation.Chained;

/// <summary>
/// Multiple imputation by chained equations (van Buuren and Groothuis-Oudshoorn, 2011): independent chains start from
/// random observed values, and a sweep redraws each incomplete item, from left to right, given all the others.
/// </summary>
internal sealed class ChainedEquations(Func<Chains, IConditionalModel> createModel, int sweeps) : IImputer
{
    /// <summary>Whether the model reads <see cref="Chains.Observed"/>.</summary>
    public bool IsLeastSquares { get; init; } = true;

    public bool HasSweeps => true;

    public Outcome Impute(Sample sample, int count, RandomStream random, Action<Matrix> completed)
    {
        var chains = new Chains(sample.Items, sample.Analysis.Items, sample.Scratch, IsLeastSquares ? sweeps : 0);
        IConditionalModel model = createModel(chains);
        Matrix copy = sample.Scratch.Copy(sample.Items);
        Span<Lanes> space = sample.Scratch.Span<Lanes>(sample.Items.Rows);
        long allSweeps = Matrix.Padded(count) / Matrix.LaneCount * (long)sweeps;
        for (int done = 0; done < count; done += Matrix.LaneCount)
        {
            chains.Start(random);
            model.Reset();
            for (int sweep = 0; sweep < sweeps; sweep++)
            {
                foreach (IncompleteItem item in chains.Incomplete)
                {
                    Span<Lanes> draws = space[..item.Missing.Length];
                    model.Draw(item, random, draws);
                    chains.Accept(item, draws);
                    sample.Scratch.OnProgress?.Invoke(
                        new WorkDone("sweeps", done / Matrix.LaneCount * (long)sweeps + sweep, allSweeps)
                    );
                }
                for (
                    int lane = 0;
                    sample.Whole.OnSweep is not null && lane < Math.Min(Matrix.LaneCount, count - done);
                    lane++
                )
                {
                    chains.Fill(lane, copy);
                    sample.Whole.OnSweep(sample, done + lane, sweep, copy);
                }
            }
            for (int lane = 0; lane < Math.Min(Matrix.LaneCount, count - done); lane++)
            {
                chains.Fill(lane, copy);
                completed(copy);
            }
        }
        return default;
    }
}
