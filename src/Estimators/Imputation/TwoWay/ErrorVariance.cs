namespace Sim.Estimators.Imputation.TwoWay;

/// <summary>How a two-way method estimates the variance of its errors, and a factor on it.</summary>
internal sealed record ErrorVariance(ErrorFormula Formula, double Scale);

internal enum ErrorFormula
{
    /// <summary>The residuals' sum of squares over their number less one.</summary>
    Residual,

    /// <summary>The same, with each residual taken from the person's mean on the other items.</summary>
    LeaveOneOut,

    /// <summary>On the df of a two-way analysis of variance, times 1 + 1/m for a person who answered m items.</summary>
    Predictive,
}
