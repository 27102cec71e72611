using Sim.Estimators.Analyses;

namespace Sim.Estimators.Statistics;

/// <summary>A way of getting statistics from a sample, prepared for one analysis.</summary>
internal interface IStatisticsSource
{
    bool UsesAuxiliary { get; }

    /// <summary>The variables of the statistics after those of the model, which leaves them unrestricted.</summary>
    IReadOnlyList<string> Correlates => [];

    IStatistics Of(Sample sample);
}
