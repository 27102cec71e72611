using Sim.Estimators.Analyses;
using Sim.Estimators.Fits;
using Sim.Estimators.Statistics;
using Sim.Numerics;

namespace Sim.Estimators.Sem;

/// <summary>A method for a linear model: a source of statistics, and the steps that follow.</summary>
internal sealed class SemMethod(Analysis analysis, IStatisticsSource statistics, SemSteps steps) : IMethod
{
    private readonly SemEstimator estimator = new(analysis, steps);

    public TermList Terms => estimator.Terms;

    public bool UsesAuxiliary => statistics.UsesAuxiliary;

    public Fit Apply(Sample sample, RandomStream random) => estimator.Fit([statistics.Of(sample)], sample.Scratch);
}
