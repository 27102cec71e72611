using Sim.Estimators.Analyses;
using Sim.Models.Input;
using Sim.Simulation.Grids;
using Sim.Simulation.Kinds;
using Sim.Simulation.Studies;
using Sim.Simulation.Yaml;

namespace Sim.Simulation.Conditions;

/// <summary>Says the <see cref="Cautions"/> of a study, and those that depend on its missingness and its levels.</summary>
internal sealed class CautionCheck(Study study, ConditionBuilder builder, Objections objections)
{
    public void Run(IReadOnlyList<Condition> conditions)
    {
        foreach (Condition condition in conditions.DistinctBy(each => each.Analysis))
        {
            if (
                condition.Groups.Count > 0
                && condition.Cell.Recipe["group"] is null
                && !condition.Analysis.Items.Contains(condition.Population.Variables[^1])
            )
            {
                objections.Warn(
                    condition.Cell.Recipe["population"]!.Place,
                    $"the analysis takes all groups together. Write 'group: {condition.Population.Variables[^1]}', or 'group: []' if this is meant."
                );
            }
            string? defaults = condition.Cell.Recipe["defaults"] is null ? "defaults: " : null;
            foreach ((Place place, string message) in Cautions.Of(condition.Analysis, defaults))
            {
                objections.Warn(place, message);
            }
        }
        var methods =
            from condition in conditions
            from pair in condition.Cell.Methods.Zip(condition.Methods)
            where AnalysisCheck.IsBuiltIn(pair.First) && !builder.IsRegistered(pair.First.Kind)
            select (Condition: condition, Recipe: pair.First, pair.Second.Method);
        foreach (
            var each in methods.DistinctBy(each => (each.Method, each.Recipe.Id, each.Condition.Missingness.Count > 0))
        )
        {
            CheckMethod(each.Condition, each.Recipe, each.Method);
        }
        var declaring = methods
            .Where(each => each.Condition.Analysis is { Types.Ordered.Count: > 0, HasOrdered: false })
            .ToArray();
        if (declaring.Length > 0 && !declaring.Any(each => Cautions.HeedsOrder(each.Recipe.Kind, each.Method)))
        {
            objections.Warn(
                declaring[0].Condition.Cell.Recipe["ordered"]!.Place,
                "'ordered' has no effect: it names no variable of a model, and no method is mi. Remove it."
            );
        }
    }

    private void CheckMethod(Condition condition, MethodRecipe recipe, IMethod method)
    {
        (Kind kind, Section options) = builder.OpenMethod(recipe.Options);
        void Warn(string caution) => objections.Warn(options.Place, $"{recipe.Id}: {caution}");
        foreach (string caution in Cautions.Of(kind, options, condition.Analysis, method))
        {
            Warn(caution);
        }
        if (Cautions.DeletesCases(kind.Id, condition.Analysis) && condition.Missingness.Count > 0)
        {
            Warn(
                $"it deletes the incomplete cases. If that is meant, write {{ kind: listwise, estimator: {kind.Id} }}."
            );
        }
        if (options.Changes(ResamplingKeys.Intervals.Name) && !study.Rules.At(condition.Cell.Recipe).TestsByLimits)
        {
            Warn("its intervals give no 'rejection', because 'alpha' is not 1 less 'confidence'.");
        }
    }
}
