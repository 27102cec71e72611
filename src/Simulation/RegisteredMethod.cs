using Sim.Estimators.Analyses;
using Sim.Estimators.Fits;
using Sim.Numerics;

namespace Sim.Simulation;

/// <summary>A user's <see cref="IEstimator"/> as one of the engine's methods.</summary>
internal sealed class RegisteredMethod(IEstimator estimator) : IMethod
{
    public TermList Terms { get; } = TermList.Parse(estimator.Terms);

    public Fit Apply(Sample sample, RandomStream random)
    {
        Estimation result = estimator.Estimate(sample.Data, new StreamRandom(random));
        IEnumerable<(string, Estimate)> estimates = result.Estimates.Select(each => (each.Term, each.ToEstimate()));
        return ReportedFit.Read(Terms, estimates, result.Status, result.Reason);
    }

    /// <summary>The other members of a derived Random are built on these.</summary>
    private sealed class StreamRandom(RandomStream stream) : Random
    {
        public override int Next() => stream.Below(int.MaxValue);

        public override int Next(int minValue, int maxValue)
        {
            ArgumentOutOfRangeException.ThrowIfGreaterThan(minValue, maxValue);
            long range = (long)maxValue - minValue;
            return (int)(minValue + (long)(Sample() * range));
        }

        public override void NextBytes(byte[] buffer) => NextBytes(buffer.AsSpan());

        protected override double Sample() => stream.Uniform();
    }
}
