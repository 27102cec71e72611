using Sim.Estimators.Fits;
using Sim.Estimators.Normal;
using Sim.Models.Data;
using Sim.Numerics;

namespace Sim.Estimators.Statistics;

/// <summary>
/// Cases by their patterns of missing values. A model that restricts the moments can have a maximum where the saturated
/// one has none, so a failure of EM is not in itself one of these statistics.
/// </summary>
internal sealed class IncompleteData : IStatistics
{
    private const double VarianceInflation = 1.05;

    private readonly Workspace workspace;
    private double? saturatedValue;

    /// <param name="saturated">The data.</param>
    /// <param name="workspace">Holds what is computed on demand, so no scope may begin before that.</param>
    /// <param name="change">How the model's variables and the data's follow from each other, if they differ.</param>
    public IncompleteData(SaturatedFit saturated, Workspace workspace, ChangeOfVariables? change = null)
    {
        this.workspace = workspace;
        Saturated = saturated;
        (Moments estimates, Outcome em) = saturated.Estimates;
        Moments ofData = em.IsOk ? estimates : AwayFromSingularity(estimates, workspace);
        ToData = change?.ToData;
        Moments = change is null ? ofData : Moments.Zero(ofData.Size, workspace);
        change?.ToModel.Apply(ofData, Moments, workspace);
    }

    public SaturatedFit Saturated { get; }

    /// <summary>Null where the model's variables are those of the data.</summary>
    public LinearMap? ToData { get; }

    /// <summary>The EM estimates. If EM failed, they serve only for starting values.</summary>
    public Moments Moments { get; }

    public int Cases => Saturated.Step.Data.Cases;

    public IReadOnlyList<UnknownPair> UnknownPairs => Saturated.UnknownPairs;

    /// <summary>The negative log-likelihood of the saturated model; NaN if EM failed.</summary>
    public double SaturatedValue =>
        saturatedValue ??= Saturated.Estimates.Outcome.IsOk
            ? Saturated.Step.Evaluate(Saturated.Estimates.Moments)
            : double.NaN;

    /// <summary>The saturated model's information and scores, which a model and its baseline share.</summary>
    public SaturatedSandwich Sandwich => field ??= new SaturatedSandwich(Saturated, workspace);

    private static Moments AwayFromSingularity(Moments moments, Workspace workspace)
    {
        Matrix covariance = workspace.Copy(moments.Covariance);
        for (int j = 0; j < moments.Size; j++)
        {
            covariance[j, j] *= VarianceInflation;
        }
        return moments with { Covariance = covariance };
    }
}

/// <summary>A linear map and its inverse.</summary>
internal sealed record ChangeOfVariables(LinearMap ToModel, LinearMap ToData);
