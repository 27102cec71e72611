namespace Sim.Generators.Missingness;

/// <summary>Which scores make a case likelier to lose a pattern's items.</summary>
internal enum Risk
{
    Upper,
    Lower,
    Both,
    Middle,
}

/// <summary>Items that go missing together.</summary>
/// <param name="Targets">The items.</param>
/// <param name="Frequency">How often, relative to the other patterns.</param>
/// <param name="Score">What it depends on; null for nothing.</param>
/// <param name="Risk">Which of the scores.</param>
/// <param name="Slope">The log odds for one standard deviation of the score.</param>
internal sealed record MissingPattern(Targets Targets, double Frequency, CaseFormula? Score, Risk Risk, double Slope)
{
    public double LogOdds(double standardScore) =>
        Slope
        * Risk switch
        {
            Risk.Upper => standardScore,
            Risk.Lower => -standardScore,
            Risk.Both => Math.Abs(standardScore),
            _ => -Math.Abs(standardScore),
        };
}
