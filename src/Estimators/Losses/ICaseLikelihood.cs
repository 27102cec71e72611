using Sim.Models.Sem;
using Sim.Numerics;

namespace Sim.Estimators.Losses;

/// <summary>A loss that is a sum over cases, whose own derivatives give robust errors and tests.</summary>
internal interface ICaseLikelihood : ILoss
{
    /// <summary>The sum of the outer products of the cases' gradients in the free parameters.</summary>
    Matrix ScoreProducts(ModelDerivatives derivatives);

    /// <summary>tr(A^-1 B) for the information A and the scores' products B of the saturated model; NaN if it has none.</summary>
    double SaturatedTrace();
}
