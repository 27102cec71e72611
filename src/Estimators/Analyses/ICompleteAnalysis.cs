using Sim.Estimators.Fits;
using Sim.Numerics;

namespace Sim.Estimators.Analyses;

/// <summary>An analysis of complete items. It goes with any imputer, and any way of deleting rows.</summary>
internal interface ICompleteAnalysis
{
    TermList Terms { get; }

    TermList PooledTerms { get; }

    Fit Analyse(Matrix items, Sample sample);

    /// <param name="sample">The data being imputed.</param>
    /// <param name="fewest">How many completed data sets must give a proper fit.</param>
    IImputationPool StartPool(Sample sample, int fewest);
}

/// <summary>Analyses completed data sets one by one, and combines the results.</summary>
internal interface IImputationPool
{
    void Add(Matrix items);

    Fit Finish();
}
