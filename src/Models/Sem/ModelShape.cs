using Sim.Models.Syntax;

namespace Sim.Models.Sem;

/// <summary>What the form of a model says about how to search for its solution and how to check it.</summary>
internal sealed class ModelShape
{
    public ModelShape(SemModel model)
    {
        Slot[] covariances =
        [
            .. model.Slots.Where(slot => slot is { Kind: TermKind.Covariance, IsVariance: false, Fixed: not 0 }),
        ];
        Covarying = [.. covariances.SelectMany(slot => new[] { slot.Row, slot.Column }).Distinct()];
        MeanParameters = [.. Enumerable.Range(0, model.FreeCount).Except(NotLinearInMeans(model))];
        ILookup<int, Slot> slotsOf = model.FirstDerivatives.ToLookup(each => each.Free, each => model.Slots[each.Slot]);
        HasStructuredMeans = MeanParameters.Any(free =>
            slotsOf[free].Count() > 1 || slotsOf[free].Any(slot => slot.Row >= model.ObservedCount)
        );

        bool IsSource(int variable) => model.PathsInto[variable].Length == 0;
        bool IsSink(int variable) => !model.Slots.Any(slot => slot.IsPath && slot.Column == variable);
        bool isFreeRegression =
            model.Table.Latent.Count == 0
            && model.Responses is null
            && model.PathsBackwards is not null
            && model.Restrictions.Length == 0
            && model.FirstDerivatives.Length == model.FreeCount;
        bool hasSeparateEquations =
            model.VarianceOf.Concat(model.InterceptOf).All(slot => model.Slots[slot].Free >= 0)
            && covariances.All(slot => slot.Free >= 0 && IsSource(slot.Row) && IsSource(slot.Column))
            && covariances.Length == Covarying.Length * (Covarying.Length - 1) / 2;
        IsSaturatedRegression =
            isFreeRegression
            && model.FreeCount == model.MomentCount
            && covariances.All(slot =>
                (IsSource(slot.Row) && IsSource(slot.Column)) || (IsSink(slot.Row) && IsSink(slot.Column))
            );
        bool startsFromData = model.Slots.All(slot => slot.Start is null && (slot.Free >= 0 || slot.Fixed is not null));
        IsSolvedByItsStart = startsFromData && (IsSaturatedRegression || (isFreeRegression && hasSeparateEquations));
    }

    /// <summary>The variables whose residual covaries with another.</summary>
    public int[] Covarying { get; }

    /// <summary>The free parameters that move only the means, linearly, and that no restriction names.</summary>
    public int[] MeanParameters { get; }

    /// <summary>Whether a factor's mean is free, or intercepts are tied to each other.</summary>
    public bool HasStructuredMeans { get; }

    /// <summary>A saturated recursive regression has one solution, which is proper and which its start finds.</summary>
    public bool IsSaturatedRegression { get; }

    /// <summary>Whether ML on moments is least squares in each equation, which is where the search starts.</summary>
    public bool IsSolvedByItsStart { get; }

    /// <summary>Whether proper variances and correlations make the whole matrix of residuals proper.</summary>
    public bool EntriesTellAdmissibility => Covarying.Length < 3 || IsSaturatedRegression;

    private static IEnumerable<int> NotLinearInMeans(SemModel model) =>
        [
            .. model
                .FirstDerivatives.Where(each =>
                    model.Slots[each.Slot].Kind != TermKind.Intercept || each.Value is not Constant
                )
                .Select(each => each.Free),
            .. model.Restrictions.SelectMany(each => each.Gap.Symbols).Select(symbol => symbol.Index),
        ];
}
