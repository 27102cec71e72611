namespace Sim.Estimators.Fits;

/// <summary>
/// How a statistic departs from chi-square. In large samples it is a sum of squared normal variables, weighted by the
/// eigenvalues of U Gamma (Satorra and Bentler, 1994).
/// </summary>
/// <param name="Trace">Of U Gamma: the statistic's mean. NaN where it cannot be estimated.</param>
/// <param name="TraceOfSquare">Half its variance, if that is to be corrected too.</param>
internal readonly record struct TestScaling(double Trace, double? TraceOfSquare = null)
{
    /// <summary>What the statistic is divided by: lavaan's scaling factor.</summary>
    public double Divisor(int df)
    {
        double divisor = TraceOfSquare is double squares ? Math.Sqrt(squares / df) : Trace / df;
        return df > 0 && divisor > 0 ? divisor : double.NaN;
    }

    /// <summary>Scaled to the mean of chi-square, or scaled and shifted to both moments (Asparouhov and Muthén, 2010).</summary>
    public double Apply(double statistic, int df)
    {
        if (df == 0)
        {
            return statistic;
        }
        return TraceOfSquare is null ? statistic / Divisor(df) : df + (statistic - Trace) / Divisor(df);
    }
}
