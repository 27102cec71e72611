using Sim.Models.Data;
using Sim.Numerics;

namespace Sim.Estimators.Normal;

/// <summary>The observed information A of the saturated model of incomplete data, and its scores' products B.</summary>
internal sealed class SaturatedSandwich
{
    private readonly SaturatedFit saturated;
    private readonly Workspace workspace;
    private Matrix? scoreProducts;

    public SaturatedSandwich(SaturatedFit saturated, Workspace workspace)
    {
        this.saturated = saturated;
        this.workspace = workspace;
        Expectation step = saturated.Step;
        int size = step.Data.Size;
        if (!saturated.Estimates.Outcome.IsOk || !double.IsFinite(step.Evaluate(saturated.Estimates.Moments)))
        {
            return;
        }
        Precision = workspace.Copy(step.Precision);
        Information = SaturatedInformation.Upper(step, Conditioning.None(size), observed: true, workspace);
        Information.MirrorUpper();

        // A covariance that no case has is no parameter. Its row is 0 in A and in B.
        Matrix regular = workspace.Copy(Information);
        foreach (UnknownPair pair in saturated.UnknownPairs.Where(pair => pair.Cases == 0))
        {
            int position = Moments.PositionOf(pair.First, pair.Second, size);
            regular[position, position] =
                step.Data.Cases * Precision[pair.First, pair.First] * Precision[pair.Second, pair.Second];
        }
        InverseInformation = InformationMatrix.InvertLarge(regular, workspace);
    }

    /// <summary>Null if the saturated model has no regular maximum. The other members then have no value.</summary>
    public Matrix? InverseInformation { get; }

    public Matrix Information { get; }

    /// <summary>The inverse of the estimated covariance matrix.</summary>
    public Matrix Precision { get; }

    public Matrix ScoreProducts =>
        scoreProducts ??= CaseScores.OuterProducts(
            saturated.Data,
            saturated.Step.Data.Source,
            saturated.Estimates.Moments.Mean,
            Precision,
            directions: null,
            workspace
        );
}
