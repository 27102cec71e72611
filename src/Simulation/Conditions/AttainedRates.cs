using Sim.Generators.Missingness;
using Sim.Generators.Populations;
using Sim.Models.Input;
using Sim.Numerics;
using Sim.Simulation.Studies;
using Sim.Simulation.Yaml;

namespace Sim.Simulation.Conditions;

/// <summary>Finds by simulation the missed rates that <see cref="RateCheck"/> cannot compute.</summary>
internal static class AttainedRates
{
    private const int Cases = 40_000;

    /// <summary>How many rows lie beyond a block's cutoff is not known where the scores are not normal.</summary>
    public static List<string> Warnings(Study study, ConditionBuilder builder)
    {
        var objections = new Objections();
        HashSet<(IMechanism, int)> tried = [];
        foreach (Condition condition in study.Grid.Cells.Select(builder.Of).SelectMany(each => each.Strata))
        {
            foreach (
                (Node node, IMechanism built) in condition.Cell.Recipe["missingness"]!.Items.Zip(condition.Missingness)
            )
            {
                var asked = new MechanismProfile(node, built, condition.Population);
                if (asked is not { Kind: "block", HasNormalScores: false } || !tried.Add((built, condition.Cases)))
                {
                    continue;
                }
                double rate = Math.Round(asked.Rate!.Value * condition.Cases) / condition.Cases;
                double attained = RateOf(built, asked.Items[0], condition);
                if (RateCheck.Misses(attained, rate))
                {
                    objections.Warn(
                        node.Place,
                        "rows at risk",
                        $"too few rows lie beyond the cutoff: the rate is about {Numbers.Fixed(attained, 3)} and not "
                            + $"{Numbers.Brief(rate)}. Lower 'cutoff' or 'rate'."
                    );
                }
            }
        }
        return objections.Warnings();
    }

    private static double RateOf(IMechanism mechanism, int item, Condition condition)
    {
        var workspace = new Workspace();
        RandomStream random = RandomStream.FromSeed(0);
        int samples = Math.Max(1, Cases / condition.Cases);
        double missing = 0;
        for (int sample = 0; sample < samples; sample++)
        {
            using Workspace.Mark scope = workspace.Scope();
            Draw complete = condition.Population.Draw(condition.Cases, random, workspace);
            Matrix data = workspace.Copy(complete.Values);
            mechanism.Delete(complete, data, random, workspace);
            missing += Enumerable.Range(0, data.Rows).Count(row => double.IsNaN(data[row, item]));
        }
        return missing / samples / condition.Cases;
    }
}
