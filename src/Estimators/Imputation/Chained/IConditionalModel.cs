using Sim.Numerics;

namespace Sim.Estimators.Imputation.Chained;

/// <summary>Draws one item's missing values given all other items, in eight chains at once.</summary>
internal interface IConditionalModel
{
    /// <summary>Called when new chains start.</summary>
    void Reset();

    /// <summary>Fills <paramref name="draws"/>, one for each missing row, on the centred scale of the chains.</summary>
    void Draw(IncompleteItem item, RandomStream random, Span<Lanes> draws);
}
