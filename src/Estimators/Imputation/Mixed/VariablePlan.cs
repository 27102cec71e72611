namespace Sim.Estimators.Imputation.Mixed;

/// <summary>The models of <c>mi</c>, by their names in mice.</summary>
internal enum ConditionalKind
{
    Pmm,
    Norm,
    Logreg,
    Polr,
    Polyreg,
}

/// <summary>How one item is imputed.</summary>
/// <param name="Kind">Its model.</param>
/// <param name="IsCategorical">Whether it predicts others by an indicator for each category after its first.</param>
/// <param name="Predictors">Positions among the items.</param>
internal sealed record VariablePlan(ConditionalKind Kind, bool IsCategorical, int[] Predictors);
