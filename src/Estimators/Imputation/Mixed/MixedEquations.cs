using Sim.Estimators.Analyses;
using Sim.Estimators.Fits;
using Sim.Models.Input;
using Sim.Numerics;

namespace Sim.Estimators.Imputation.Mixed;

/// <summary>
/// <c>mi</c>: chained equations with a model and predictors of each item's own (van Buuren and Groothuis-Oudshoorn, 2011).
/// Chains start from random observed values, and a sweep redraws the incomplete items from left to right.
/// </summary>
internal sealed class MixedEquations(IReadOnlyList<VariablePlan> plans, int sweeps, int donors) : IImputer
{
    public bool HasSweeps => true;

    public Outcome Impute(Sample sample, int count, RandomStream random, Action<Matrix> completed)
    {
        List<ChainItem> items = [];
        foreach ((int position, VariablePlan plan) in plans.Index())
        {
            items.Add(new ChainItem(sample.Items, position, plan, items.Sum(item => item.Columns.Length)));
        }
        ChainItem[] incomplete = [.. items.Where(item => item.Missing.Length > 0)];
        if (
            items
                .Select(item => Obstacle(item, items).In(sample.Analysis.Items[item.Position]))
                .FirstOrDefault(each => !each.IsOk) is
            { IsOk: false } obstacle
        )
        {
            return obstacle;
        }
        var chain = new Chain(sample, items, donors, random);
        for (int done = 0; done < count; done++)
        {
            Array.ForEach(incomplete, chain.Start);
            for (int sweep = 0; sweep < sweeps; sweep++)
            {
                if (Array.Find(incomplete, item => !chain.TryRedraw(item)) is ChainItem failed)
                {
                    return new(
                        Problems.Nonconverged,
                        $"the model that imputes '{sample.Analysis.Items[failed.Position]}' has no solution; give it fewer predictors"
                    );
                }
                sample.Whole.OnSweep?.Invoke(sample, done, sweep, chain.Values);
            }
            completed(chain.Values);
        }
        return Outcome.Ok;
    }

    private static Outcome Obstacle(ChainItem item, List<ChainItem> items)
    {
        int columns = 1 + item.Plan.Predictors.Sum(other => items[other].Columns.Length);
        int parameters = item.Plan.Kind == ConditionalKind.Polyreg ? columns * (item.Levels.Length - 1) : columns;
        string? reason = item switch
        {
            { Plan.IsCategorical: true, Levels.Length: > Limits.Categories } =>
                $"it has more than {Limits.Categories} categories; impute it by pmm",
            { Missing: [] } => null,
            { Plan.Kind: ConditionalKind.Logreg, Levels.Length: > 2 } =>
                "logreg needs two values, and it has more; use polr or polyreg",
            _ when item.Observed.Length <= columns || parameters > Limits.Parameters =>
                $"{item.Observed.Length} observed values cannot carry a model of {parameters} parameters; give it fewer predictors",
            _ => null,
        };
        return reason is null ? Outcome.Ok : new(Problems.Singular, reason);
    }
}
