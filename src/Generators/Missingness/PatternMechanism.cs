using MathNet.Numerics;
using MathNet.Numerics.Statistics;
using Sim.Generators.Populations;
using Sim.Numerics;

namespace Sim.Generators.Missingness;

/// <summary>
/// Multivariate amputation (Schouten, Lugtig and Vink, 2018). Each case is a candidate for one pattern, by the frequencies,
/// and takes it with a chance that is logistic in its standardized score. The mean of that chance is the rate.
/// </summary>
internal sealed class PatternMechanism : IFormulaMechanism
{
    private readonly MissingPattern[] patterns;
    private readonly double[] cumulative;
    private readonly double rate;
    private readonly Lazy<Scaling?[]> scalings;

    public PatternMechanism(MissingPattern[] patterns, double rate, IPopulation population)
    {
        this.patterns = patterns;
        this.rate = rate;
        double total = patterns.Sum(pattern => pattern.Frequency);
        cumulative = [.. patterns.Select((_, k) => patterns.Take(k + 1).Sum(pattern => pattern.Frequency) / total)];
        scalings = new(() => Solve(population));
    }

    public IEnumerable<int> Items => patterns.SelectMany(pattern => pattern.Targets.Items).Distinct();

    public IEnumerable<CaseFormula> Formulas => patterns.Select(pattern => pattern.Score).OfType<CaseFormula>();

    /// <summary>What only another pattern omits is observed wherever this one has a say.</summary>
    public IEnumerable<int> LostCauses =>
        patterns.SelectMany(pattern => pattern.Targets.Items.Intersect(pattern.Score?.Variables ?? []));

    public double? Calibrate()
    {
        _ = scalings.Value;
        return null;
    }

    public void Delete(Draw complete, Matrix data, RandomStream random, Workspace workspace)
    {
        Scaling?[] solved = scalings.Value;
        for (int row = 0; row < data.Rows; row++)
        {
            double place = random.Uniform();
            int k = 0;
            while (k < patterns.Length - 1 && place >= cumulative[k])
            {
                k++;
            }

            MissingPattern pattern = patterns[k];
            double chance = solved[k] is Scaling own
                ? SpecialFunctions.Logistic(
                    own.Intercept + pattern.LogOdds((ScoreOf(pattern, complete, row) - own.Mean) / own.Sd)
                )
                : rate;
            if (random.Uniform() < chance)
            {
                pattern.Targets.Delete(draw: 0, data, row);
            }
        }
    }

    private static double ScoreOf(MissingPattern pattern, Draw complete, int row) =>
        pattern.Score!.At(complete, row, new Subject(pattern.Targets.Items, []));

    /// <summary>Patterns that depend on the same score in the same way are solved once.</summary>
    private Scaling?[] Solve(IPopulation population)
    {
        Dictionary<(string, Risk, double, Targets?), Scaling> known = [];
        Scaling? ScalingOf(MissingPattern pattern)
        {
            if (pattern.Score is not CaseFormula score)
            {
                return null;
            }

            var key = (score.Source.Text, pattern.Risk, pattern.Slope, score.ReadsOwn ? pattern.Targets : null);
            return known.TryGetValue(key, out Scaling? found) ? found : known[key] = Solve(pattern, population);
        }

        return [.. patterns.Select(ScalingOf)];
    }

    private Scaling Solve(MissingPattern pattern, IPopulation population)
    {
        double[] scores = Calibration.Sample(population, [(draw, row) => ScoreOf(pattern, draw, row)])[0];
        double mean = scores.Mean();
        double sd = scores.PopulationStandardDeviation();
        if (!(sd > 0 && double.IsFinite(sd)))
        {
            throw pattern.Score!.Source.Start.Fault(
                "the score is the same for every case. Name a variable in it, or remove it."
            );
        }

        return new Scaling(
            mean,
            sd,
            Calibration.Intercept(Array.ConvertAll(scores, score => pattern.LogOdds((score - mean) / sd)), rate)
        );
    }

    private sealed record Scaling(double Mean, double Sd, double Intercept);
}
