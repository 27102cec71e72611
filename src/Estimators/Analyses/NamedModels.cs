using Sim.Models.Input;
using Sim.Models.Sem;

namespace Sim.Estimators.Analyses;

/// <summary>One of several models of the same variables.</summary>
internal sealed record NamedModel(string Name, ParameterTable Table);

/// <summary>A test of a model against one that it is nested in.</summary>
/// <param name="Name">As it was written, which is what its terms carry.</param>
/// <param name="Restricted">The position of the model with more degrees of freedom.</param>
/// <param name="General">That of the other.</param>
/// <param name="Place">Where it was written.</param>
internal sealed record ModelComparison(string Name, int Restricted, int General, Place Place);

/// <summary>The models of an analysis that has several, and the tests between them.</summary>
internal sealed class NamedModels
{
    /// <param name="models">Each with the place of its name.</param>
    /// <param name="comparisons">Pairs of names with a hyphen between them.</param>
    public NamedModels(
        IReadOnlyList<(string Name, ParameterTable Table, Place Place)> models,
        IEnumerable<(string Pair, Place Place)> comparisons
    )
    {
        var faults = new Faults();
        foreach ((int position, (string name, ParameterTable table, Place place)) in models.Index())
        {
            faults.Try(() => CheckName(name, models.Take(position).Select(earlier => earlier.Name), place));
            faults.Try(() => CheckVariables(name, table, models[0].Name, models[0].Table));
        }
        faults.ThrowIfAny();

        // With their variables in one order, the models share one sample's scores and stage 1.
        IReadOnlyList<string> observed = models[0].Table.Observed;
        Models = [.. models.Select(model => new NamedModel(model.Name, model.Table with { Observed = observed }))];
        Comparisons = [.. comparisons.DistinctBy(each => each.Pair).Select(each => Read(each.Pair, each.Place))];
    }

    public IReadOnlyList<NamedModel> Models { get; }

    public IReadOnlyList<ModelComparison> Comparisons { get; }

    public static bool IsName(string name) =>
        name.Length > 0 && name.All(c => char.IsLetterOrDigit(c) || c is '_' or '.');

    private static void CheckName(string name, IEnumerable<string> earlier, Place place)
    {
        if (!IsName(name) || earlier.Contains(name))
        {
            throw place.Fault(
                $"'{name}' cannot name a model. Give each its own name of letters, digits, _ and full stops."
            );
        }
    }

    private static void CheckVariables(string name, ParameterTable table, string firstName, ParameterTable first)
    {
        IEnumerable<string> unshared = table
            .Observed.Except(first.Observed)
            .Concat(first.Observed.Except(table.Observed));
        if (unshared.FirstOrDefault() is string variable)
        {
            throw table.Syntax.Place.Fault(
                $"the models '{firstName}' and '{name}' must have the same observed variables, but only one has "
                    + $"'{variable}'. Add it to the other with a path fixed to 0, as in 'y ~ 0*{variable}'."
            );
        }
    }

    private ModelComparison Read(string pair, Place place)
    {
        if (pair.Split('-') is not [string firstName, string secondName])
        {
            throw place.Fault($"'{pair}' is not the names of two models with a hyphen between them, as in equal-free.");
        }
        string[] names = [.. Models.Select(model => model.Name)];
        int first = names.Find(firstName, place, "model");
        int second = names.Find(secondName, place, "model");
        if (Models[first].Table.Interactions.Concat(Models[second].Table.Interactions).Any())
        {
            throw place.Fault("models with a latent interaction cannot be compared. Use the test of its slope.");
        }
        int gap = DfOf(second) - DfOf(first);
        if (gap == 0)
        {
            throw place.Fault(
                $"'{firstName}' and '{secondName}' have the same degrees of freedom, so neither can be tested against "
                    + "the other. Compare their aic or bic."
            );
        }
        return gap < 0 ? new(pair, first, second, place) : new(pair, second, first, place);
    }

    private int DfOf(int position) => new SemModel(Models[position].Table.WithResponses()).Df;
}
