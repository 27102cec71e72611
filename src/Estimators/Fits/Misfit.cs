using Sim.Numerics;

namespace Sim.Estimators.Fits;

/// <summary>A model's distance from the saturated one, on which fit indices and tests of nested models rest.</summary>
internal sealed record Misfit(double Statistic, int Df)
{
    /// <summary>Null where the statistic is taken for chi-square.</summary>
    public TestScaling? Scaling { get; init; }

    /// <summary>What a statistic that is pooled over imputations is made from.</summary>
    public PooledRatios? Pooled { get; init; }

    /// <summary>What the shifted test of a nested model needs, if one will be made.</summary>
    public LocalShape? Shape { get; init; }

    public double Scaled => Scaling?.Apply(Statistic, Df) ?? Statistic;

    /// <summary>The statistic's mean if the model holds.</summary>
    public double Expected => Df == 0 ? 0 : Scaling?.Trace ?? Df;
}

/// <summary>The likelihood ratios of completed data sets.</summary>
/// <param name="Mean">Their mean, each at its own estimates.</param>
/// <param name="AtPooled">Their mean at the pooled estimates.</param>
/// <param name="Count">Their number.</param>
internal readonly record struct PooledRatios(double Mean, double AtPooled, int Count)
{
    /// <summary>D3 of Meng and Rubin (1992), times its degrees of freedom.</summary>
    public double Statistic(int df)
    {
        double varianceIncrease = Math.Max(0, (Count + 1.0) / (df * (Count - 1.0)) * (Mean - AtPooled));
        return df == 0 ? 0 : AtPooled / (1 + varianceIncrease);
    }
}

/// <summary>A model near its solution, in the directions that its constraints leave.</summary>
/// <param name="Delta">The derivatives of the moments.</param>
/// <param name="Weighted">W Delta.</param>
/// <param name="Meat">Delta'W Gamma W Delta.</param>
internal sealed record LocalShape(Matrix Delta, Matrix Weighted, Matrix Meat);
