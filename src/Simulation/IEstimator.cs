using Sim.Models;

namespace Sim.Simulation;

/// <summary>An estimator of your own. Several threads call one instance at the same time.</summary>
public interface IEstimator
{
    /// <summary>
    /// The names of what it estimates, such as <c>y~x</c>. A term of the study's model gets its true value from there.
    /// </summary>
    IReadOnlyList<string> Terms { get; }

    /// <summary>Analyses one data set. An exception is recorded as the status <c>error</c>.</summary>
    /// <param name="data">Valid only during the call.</param>
    /// <param name="random">
    /// This replication's own stream. With any other source of randomness, a run cannot be replayed.
    /// </param>
    Estimation Estimate(DataSet data, Random random);
}
