using Sim.Estimators.Fits;
using Sim.Numerics;

namespace Sim.Estimators.Analyses;

/// <summary>An analysis of complete items. It goes with any imputer, and any way of deleting rows.</summary>
internal interface ICompleteAnalysis
{
    TermList Terms { get; }

    TermList PooledTerms { get; }

    Fit Analyse(Matrix items, Sample sample);

    IImputationPool StartPool(Sample sample, PoolingRules rules);
}

/// <summary>Analyses completed data sets one by one, and combines the results.</summary>
internal interface IImputationPool
{
    void Add(Matrix items);

    Fit Finish();
}
