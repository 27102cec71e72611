using Sim.Models.Syntax;
using Sim.Simulation.Grids;
using Sim.Simulation.Studies;
using Sim.Simulation.Yaml;

namespace Sim.Simulation.Conditions;

/// <summary>Holds the terms, labels and groups that a study names against the terms of each cell.</summary>
internal sealed class TargetCheck(Study study, List<Condition> conditions, Objections objections)
{
    private const double SameValue = 1e-6;

    private readonly TermGroups groups = study.Groups;

    public static IEnumerable<Term> StoredIn(Condition condition) =>
        condition.Methods.SelectMany(method => method.Terms).Distinct();

    public void Run(IEnumerable<Node> named)
    {
        Condition[] analyses =
        [
            .. conditions.DistinctBy(each => (each.Analysis, string.Join(' ', each.Cell.MethodIds))),
        ];
        foreach (Condition condition in analyses)
        {
            CheckLabels(named, condition);
            CheckGroups(condition);
            CheckStored(condition);
        }
        foreach (Condition condition in conditions)
        {
            CheckTruths(condition);
        }
        CheckUsable(study.Keys.Child("usable"));
    }

    private static string NameOf(Condition condition) =>
        condition.Cell.Key.Length > 0 ? $"the cell {condition.Cell.At}" : "the study";

    /// <summary>Tables know a label by the terms of all cells, so it must not move from one term to another.</summary>
    private void CheckLabels(IEnumerable<Node> named, Condition condition)
    {
        IReadOnlyList<Parameter> parameters = condition.Analysis.Model?.Parameters ?? [];
        foreach (Node name in named.SelectMany(targets => targets.Items))
        {
            IEnumerable<Term> terms = groups.Labels[name.Text];
            bool isLabel = parameters.Any(p => p.Label == name.Text);
            if (isLabel && parameters.Any(p => p.Label != name.Text && terms.Contains(p.Term)))
            {
                string message =
                    $"the label '{name.Text}' is on different parameters in different cells. Name the term.";
                objections.Refusals.Add(name.Place.Fault(message));
            }
        }
    }

    private void CheckGroups(Condition condition)
    {
        Term[] stored = [.. StoredIn(condition), .. study.Outcomes.Terms];
        foreach (Entry group in study.Keys["groups"]?.Entries ?? [])
        {
            if (stored.Any(term => term.Text == group.Key))
            {
                objections.Warn(group.Place, $"the group '{group.Key}' hides the term of that name. Rename the group.");
            }

            // A cell that chooses its scale statistics leaves the others out on purpose.
            bool isChosen = condition.Cell.Recipe["scaling"]?["statistics"] is not null;
            if (!isChosen && !stored.Any(term => groups.Covers(group.Key, term)))
            {
                objections.Warn(
                    group.Place,
                    $"group {group.Key}",
                    $"the group '{group.Key}' has no stored term in {NameOf(condition)}. "
                        + "Check its patterns and 'terms'."
                );
            }
        }
    }

    private void CheckStored(Condition condition)
    {
        if (condition.Cell.Recipe["terms"] is not Node terms)
        {
            return;
        }
        foreach (BoundMethod method in condition.Methods)
        {
            if (!terms.Items.Any(pattern => groups.Denotes(pattern.Text, method.Terms[0])))
            {
                objections.Warn(
                    terms.Place,
                    $"terms {method.Id}",
                    $"'terms' names nothing that '{method.Id}' reports in {NameOf(condition)}, so only "
                        + $"'{method.Terms[0]}' is stored. Add one of its terms."
                );
            }
        }
    }

    /// <summary>A true value is that of one term. One for a pattern or a group reaches none.</summary>
    private void CheckTruths(Condition condition)
    {
        foreach ((Node name, double value) in study.GivenTruths(condition.Cell))
        {
            Term[] covered = [.. StoredIn(condition).Where(term => groups.Covers(name.Text, term))];
            if (covered.Length == 0 || covered.Contains(Term.Parse(name.Text)))
            {
                continue;
            }
            TrueValues truth = TrueValues.Of(study, condition);
            string message = $"'true_values' takes no pattern or group such as '{name.Text}'. Name each term.";
            if (covered.All(term => Math.Abs(truth[term] - value) < SameValue))
            {
                objections.Warn(name.Place, message);
            }
            else
            {
                objections.Refusals.Add(name.Place.Fault(message));
            }
        }
    }

    private void CheckUsable(Section usable)
    {
        bool isBeyondAll = study.Grid.Cells.All(cell => cell.Replications < study.Rules.First);
        objections.Idle(isBeyondAll, usable, "first", "while no cell has that many replications");
        bool hasOutliers = study.Grid.Cells.Any(cell => cell.Recipe["outliers"] is not null);
        if (!hasOutliers && usable.List("allow").FirstOrDefault(name => name.Text == "outlier") is Node allowed)
        {
            objections.Warn(allowed.Place, "no fit is an outlier without 'outliers'. Add that key, or remove this.");
        }
    }
}
