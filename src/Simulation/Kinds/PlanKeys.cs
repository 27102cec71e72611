using Sim.Estimators.Analyses;
using Sim.Estimators.Imputation.Mixed;
using Sim.Simulation.Yaml;

namespace Sim.Simulation.Kinds;

/// <summary>The keys of <c>mi</c> that choose each item's model and predictors.</summary>
internal static class PlanKeys
{
    public static Key Models { get; } =
        new(
            "impute_by",
            "Models by variables, as in { x1..x3: norm }: pmm, norm, logreg, polr or polyreg. "
                + "Default: pmm for numbers, logreg for two categories, and for more polr if they are ordered, else polyreg."
        );

    public static Key Predictors { get; } =
        new("predictors", "Predictors by variables, as in { x1: [x2..x4, age] }. Default: all others.");

    public static VariablePlan[] Read(Section options, Analysis analysis)
    {
        IReadOnlyList<string> items = analysis.Items;
        int[] all = [.. Enumerable.Range(0, items.Count)];
        VariablePlan[] plans = [.. all.Select(j => Usual(items[j], analysis, [.. all.Where(other => other != j)]))];
        foreach ((int j, Node given) in ByItem(options[Models.Name], items))
        {
            string[] choices = analysis.Types.Nominal.ContainsKey(items[j])
                ? ["logreg", "polyreg"]
                : ["pmm", "norm", "logreg", "polr", "polyreg"];
            ConditionalKind kind = Enum.Parse<ConditionalKind>(given.OneOf(choices), ignoreCase: true);
            bool staysCategorical = kind == ConditionalKind.Pmm && plans[j].IsCategorical;
            plans[j] = plans[j] with
            {
                Kind = kind,
                IsCategorical = staysCategorical || kind is not (ConditionalKind.Pmm or ConditionalKind.Norm),
            };
        }
        foreach ((int j, Node given) in ByItem(options[Predictors.Name], items))
        {
            int[] chosen = given is ListNode { Values: [] } or ScalarNode { Text: "[]" }
                ? []
                : given.PositionsIn(items);
            plans[j] = plans[j] with { Predictors = [.. chosen.Distinct().Where(other => other != j)] };
        }
        return plans;
    }

    private static IEnumerable<(int Item, Node Value)> ByItem(Node? node, IReadOnlyList<string> items) =>
        from entry in node?.Entries ?? []
        from item in entry.KeyNode.PositionsIn(items)
        select (item, entry.Value);

    private static VariablePlan Usual(string name, Analysis analysis, int[] predictors)
    {
        bool isOrdered = analysis.Types.Ordered.TryGetValue(name, out double[]? categories);
        int? count = categories?.Length ?? analysis.Types.Nominal.GetValueOrDefault(name)?.Length;
        ConditionalKind kind = count switch
        {
            null => ConditionalKind.Pmm,
            2 => ConditionalKind.Logreg,
            _ => isOrdered ? ConditionalKind.Polr : ConditionalKind.Polyreg,
        };
        return new VariablePlan(kind, IsCategorical: count is not null, predictors);
    }
}
