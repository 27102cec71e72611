namespace Sim.Estimators.Fits;

/// <summary>One term of a fit. What a method does not give is NaN.</summary>
/// <param name="Value">The estimate.</param>
/// <param name="Se">Its standard error.</param>
/// <param name="Df">The degrees of freedom of its t distribution, where it has one.</param>
/// <param name="Lower">The lower limit of an interval that does not come from the standard error.</param>
/// <param name="Upper">Its upper limit.</param>
internal readonly record struct Estimate(
    double Value,
    double Se = double.NaN,
    double Df = double.NaN,
    double Lower = double.NaN,
    double Upper = double.NaN
)
{
    public static Estimate Missing => new(double.NaN);
}
