namespace Sim.Estimators.Imputation;

/// <summary>The range of the scores, and whether imputed values are rounded and clipped to it.</summary>
internal readonly record struct ScoreRange(double Lowest, double Highest, bool Rounds)
{
    public double ToScore(double value) => Rounds ? Math.Clamp(Math.Round(value), Lowest, Highest) : value;
}
