using Sim.Estimators.Analyses;

namespace Sim.Estimators.Statistics;

/// <summary>A way of getting statistics from a sample, prepared for one analysis.</summary>
internal interface IStatisticsSource
{
    bool UsesAuxiliary { get; }

    IStatistics Of(Sample sample);
}
