using Sim.Estimators.Analyses;
using Sim.Models.Sem;
using Sim.Models.Syntax;

namespace Sim.Simulation.Kinds;

/// <summary>
/// A change that made some methods' results right, so that their older rows cannot stand beside new ones.
/// </summary>
/// <param name="Revision">The revision of those kinds from then on. The first is 1.</param>
/// <param name="Kinds">The kinds of method.</param>
/// <param name="What">What was wrong before, for messages.</param>
/// <param name="Concerns">Whether it can change a row of a cell.</param>
internal sealed record Correction(int Revision, string[] Kinds, string What, Func<StoredCell, bool> Concerns);

/// <summary>What a correction may ask of a cell of a stored run.</summary>
/// <param name="Analysis">What is estimated.</param>
/// <param name="HasUnknownItemPair">Whether some replication cannot tell the covariance of two items.</param>
/// <param name="HasUnknownScorePair">The same for two of the model's variables.</param>
internal sealed record StoredCell(Analysis Analysis, Lazy<bool> HasUnknownItemPair, Lazy<bool> HasUnknownScorePair)
{
    /// <summary>Whether the method in question has a stored fit that did not converge.</summary>
    public Lazy<bool> HasNonconvergedFit { get; init; } = new(false);
}

internal static class Corrections
{
    public const int FirstRevision = 1;

    private const string UnknownAsKnown = "a covariance that the data cannot tell counted as known";

    private static string[] Imputers { get; } = [.. ImputationKinds.All.Select(kind => kind.Id)];

    private static string[] OnItems { get; } = ["listwise", "acml", "tsml", "figls"];

    private static string[] OnScores { get; } = ["fiml", "sl-fiml", "cpi", "gapi", "upi"];

    /// <summary>Those that fit a linear model once, so that a row's status is that of one search.</summary>
    private static string[] SingleFitters { get; } = ["ml", "original", .. OnItems, .. OnScores];

    private static IReadOnlyList<Correction> All { get; } =
    [
        new(2, ["r"], "a script's own interval limits and std.error were dropped", _ => true),
        new(2, ["lms"], "lms ignored 'fitting'", cell => cell.Analysis.Rules != new FitRules()),
        new(2, Imputers, "imputations could be pooled across opposite signs of a factor", cell =>
            HasOpenSign(cell.Analysis.Model)
        ),
        new(2, ["lms", .. SingleFitters], "factors that can only turn together escaped the sign rule", cell =>
            HasOpenSign(cell.Analysis.Model) && TiesFactors(cell.Analysis.Model!)
        ),
        new(2, [.. OnItems, .. Imputers], UnknownAsKnown, cell => cell.HasUnknownItemPair.Value),
        new(2, OnScores, UnknownAsKnown, cell => cell.HasUnknownScorePair.Value),
        new(2, ["lms", .. SingleFitters], "a search gave up after one start", cell =>
            NeedsSearch(cell.Analysis) && cell.HasNonconvergedFit.Value
        ),
        new(2, [.. SingleFitters, .. Imputers], "a covariance matrix was checked only entry by entry", cell =>
            EntriesCannotTell(cell.Analysis)
        ),
        new(
            2,
            [.. SingleFitters, .. Imputers],
            "the fit indices and standardized values in 'terms' were not stored",
            cell => cell.Analysis.Reporting.IsNamed is not null
        ),
        new(2, MethodKinds.Later, "the id named a method that a program had registered, not the built-in one", _ =>
            true
        ),
    ];

    public static int RevisionOf(string kind) =>
        Since(FirstRevision, kind).Select(correction => correction.Revision).DefaultIfEmpty(FirstRevision).Max();

    public static IEnumerable<Correction> Since(int revision, string kind) =>
        All.Where(correction => correction.Revision > revision && correction.Kinds.Contains(kind));

    private static bool NeedsSearch(Analysis analysis) =>
        analysis.Model is ParameterTable model && (HasInteraction(model) || !analysis.Shape.IsSaturatedRegression);

    /// <summary>The factor of a product covaries with its two parts.</summary>
    private static bool EntriesCannotTell(Analysis analysis) =>
        analysis.Model is ParameterTable model && (HasInteraction(model) || !analysis.Shape.EntriesTellAdmissibility);

    private static bool HasInteraction(ParameterTable model) => model.Interactions.Any();

    /// <summary>Whether a factor has no marker.</summary>
    private static bool HasOpenSign(ParameterTable? model)
    {
        bool HasMarker(string factor) =>
            model!.Parameters.Any(p => p.Kind == TermKind.Loading && p.Left == factor && p.Fixed is not (null or 0));
        return model is not null && !model.Latent.All(HasMarker);
    }

    /// <summary>Whether a constraint, a shared label or a fixed value may tie one factor's sign to another's.</summary>
    private static bool TiesFactors(ParameterTable model)
    {
        bool JoinsFactors(Parameter p) =>
            p.Left != p.Right && model.Latent.Contains(p.Left) && model.Latent.Contains(p.Right);
        string[] labels = [.. model.Parameters.Select(p => p.Label).OfType<string>()];
        bool isConstrained = model.Syntax.Constraints.Count > 0 || labels.Distinct().Count() < labels.Length;
        return model.Latent.Count > 1
            && (isConstrained || model.Parameters.Any(p => JoinsFactors(p) && p.Fixed is not (null or 0)));
    }
}
