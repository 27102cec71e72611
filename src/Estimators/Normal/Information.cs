namespace Sim.Estimators.Normal;

internal enum Information
{
    /// <summary>lavaan's default: expected for complete data, observed under FIML.</summary>
    Auto,
    Expected,
    Observed,
}
