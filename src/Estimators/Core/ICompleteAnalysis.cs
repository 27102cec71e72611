using Sim.Numerics;

namespace Sim.Estimators;

/// <summary>An analysis of complete items. Any imputer, and any way of deleting rows, goes with any of these.</summary>
internal interface ICompleteAnalysis
{
    IReadOnlyList<string> Terms { get; }

    IReadOnlyList<string> PooledTerms { get; }

    Fit Analyse(Matrix items, Sample sample);

    /// <param name="sample">The data being imputed.</param>
    /// <param name="fewest">How many completed data sets must give a proper fit.</param>
    IPool StartPool(Sample sample, int fewest);
}

/// <summary>Analyses completed data sets one by one, and combines the results.</summary>
internal interface IPool
{
    void Add(Matrix items);

    Fit Finish();
}
