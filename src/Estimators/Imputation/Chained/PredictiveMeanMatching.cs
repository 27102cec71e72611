using Sim.Numerics;

namespace Sim.Estimators.Imputation.Chained;

/// <summary>
/// <c>mi-pmm</c> with type 1 matching (van Buuren, 2018, algorithm 3.3): predict the observed rows by least squares and
/// the missing rows by a posterior draw, and copy the value of one of the nearest donors.
/// </summary>
internal sealed class PredictiveMeanMatching(Chains chains, int donors) : IConditionalModel
{
    private readonly DonorPredictions predictions = new(chains);

    public void Reset() { }

    public void Draw(IncompleteItem item, RandomStream random, Span<Lanes> draws)
    {
        Workspace workspace = chains.Workspace;
        using Workspace.Mark scope = workspace.Scope();
        Matrix byChain = workspace.Matrix(chains.Size, Matrix.LaneCount);
        Span<Lanes> coefficients = Vectors.All(byChain);
        Span<Lanes> predicted = workspace.Uncleared<Lanes>(item.Observed.Length);
        NormalRegression.DrawParameters(chains, item, random, coefficients);
        chains.Data.Predict(item.Missing, coefficients, draws);
        chains.Regression.Projection.CopyTo(coefficients);
        chains.Regression.BackSolve(coefficients);
        predictions.Fill(item, byChain, predicted);
        Span<int> chosen = workspace.Uncleared<int>(draws.Length * Matrix.LaneCount);
        DonorMatching.Match(predicted, draws, donors, random, chosen, workspace);
        for (int at = 0; at < chosen.Length; at++)
        {
            Vectors.Lane(ref draws[0], at) = predictions.ValueOf(item, chosen[at]);
        }
    }
}
