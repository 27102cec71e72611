using Sim.Generators.Missingness;
using Sim.Models.Input;
using Sim.Numerics;

namespace Sim.Simulation.Conditions;

/// <summary>Finds the rates that a cell's mechanisms cannot attain, as far as arithmetic tells.</summary>
internal sealed class RateCheck(Condition condition, Objections objections)
{
    /// <summary>A rate is missed when it is off by more than this share of itself.</summary>
    private const double Tolerance = 0.025;

    private readonly int cases = condition.Cases;

    public static bool Misses(double attained, double asked) => Math.Abs(attained - asked) > Tolerance * asked;

    public void Run(MechanismProfile mechanism, IEnumerable<MechanismProfile> earlier)
    {
        if (!mechanism.Deletes)
        {
            return;
        }
        CheckOverlap(mechanism, earlier);
        double rate = mechanism.Rate ?? 0;
        switch (mechanism.Kind)
        {
            case "cutoff" when !mechanism.HasNormalScores && !mechanism.IsGivenObserved:
                objections.Warn(
                    mechanism.Options.Place,
                    "the cutoff is a normal quantile and 'given' is not normal, so the rate is not attained. "
                        + "Write 'given_as: observed' for the variable's own quantile."
                );
                break;
            case "block":
                CheckRounding(mechanism, rate, Math.Round(rate * cases) / cases);
                CheckRowsAtRisk(mechanism, rate);
                break;
            case "weighted":
                double values = (double)cases * mechanism.Items.Length;
                CheckRounding(mechanism, rate, Math.Round(rate * values) / values);
                break;
            case "quantile":
                CheckQuantiles(mechanism);
                break;
            case "forms":
                CheckForms(mechanism);
                break;
        }
    }

    private void CheckOverlap(MechanismProfile mechanism, IEnumerable<MechanismProfile> earlier)
    {
        IEnumerable<int> deleted = earlier.Where(other => other.Deletes).SelectMany(other => other.Items);
        int item = mechanism.Items.Intersect(deleted).FirstOrDefault(-1);
        if (item >= 0)
        {
            objections.Warn(
                mechanism.Options.Place,
                $"an earlier mechanism also deletes '{condition.Population.Variables[item]}', so its rate is that of "
                    + "neither. Give each item one mechanism, or read the joint rate in 'sim check'."
            );
        }
    }

    private void CheckRounding(MechanismProfile mechanism, double asked, double attained)
    {
        if (Misses(attained, asked))
        {
            objections.Warn(
                mechanism.Options.Place,
                "rounding",
                $"with n = {cases}, whole numbers of cases turn a share of {Numbers.Brief(asked)} into "
                    + $"{Numbers.Brief(attained)}. Choose an n that divides evenly."
            );
        }
    }

    /// <summary>The rows at risk are binomial. Their expected shortfall is that of the normal approximation.</summary>
    private void CheckRowsAtRisk(MechanismProfile mechanism, double rate)
    {
        if (mechanism.AtRisk is not RowsAtRisk rows || !mechanism.HasNormalScores)
        {
            return;
        }
        double share = rows.NormalShare;
        double gap = rate - share;
        double sd = Math.Sqrt(share * (1 - share) / cases);
        double shortfall = Math.Max(0, gap);
        if (sd > 0)
        {
            double z = gap / sd;
            shortfall = gap * Gaussian.Cdf(z) + sd * Math.Exp(-(z * z + Gaussian.LogTwoPi) / 2);
        }
        if (Misses(rate - shortfall, rate))
        {
            objections.Warn(
                mechanism.Options.Place,
                "rows at risk",
                $"with n = {cases}, too few rows lie beyond the cutoff: the rate is about "
                    + $"{Numbers.Fixed(Math.Max(0, rate - shortfall), 3)} and not {Numbers.Brief(rate)}. "
                    + "Lower 'cutoff' or 'rate'."
            );
        }
    }

    private void CheckQuantiles(MechanismProfile mechanism)
    {
        double[] chances = mechanism.Chances;
        long RowsBelow(int group) => (long)group * cases / chances.Length;

        double deleted = chances.Select((chance, group) => chance * (RowsBelow(group + 1) - RowsBelow(group))).Sum();
        CheckRounding(mechanism, chances.Average(), deleted / cases);
        bool isOrdinal = mechanism.Causes.Any(cause => condition.Population.CategoriesOf(cause) is not null);
        if (isOrdinal && !mechanism.HasNormalScores)
        {
            objections.Warn(
                mechanism.Options.Place,
                "tied rows of an ordinal 'given' go to their lowest group, so the groups are unequal and the rate is "
                    + "not the mean of 'chances'. Read it in 'sim check', or use 'logistic'."
            );
        }
    }

    /// <summary>The first forms get the cases that are left over, so the last has the fewest.</summary>
    private void CheckForms(MechanismProfile mechanism)
    {
        int forms = mechanism.Options.List("omit").Count;
        int fewest = cases / forms;
        CheckRounding(mechanism, 1.0 / forms, (double)fewest / cases);
    }
}
