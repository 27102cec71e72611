using Sim.Estimators.Fits;
using Sim.Estimators.Normal;
using Sim.Models.Data;
using Sim.Numerics;

namespace Sim.Estimators.Statistics;

/// <summary>What a loss reads of one group's data.</summary>
internal interface IStatistics
{
    /// <summary>The estimates of the unrestricted means and covariances of the model's variables.</summary>
    Moments Moments { get; }

    int Cases { get; }

    /// <summary>Whether their weights and sampling covariance count N - 1 cases.</summary>
    bool LosesOneCase => false;

    /// <summary>Null where the statistics do not give it.</summary>
    SamplingCovariance? SamplingCovariance => null;

    /// <summary>The covariances that the data cannot tell. Their entries in the moments are arbitrary.</summary>
    IReadOnlyList<UnknownPair> UnknownPairs => [];

    /// <summary>What went wrong with the statistics, and so with any fit to them.</summary>
    Outcome Outcome => Outcome.Ok;
}

/// <summary>Omega, the sampling covariance of the packed moments, and its inverse where a method needs it.</summary>
internal sealed record SamplingCovariance(Matrix Omega, Matrix? Inverse);
