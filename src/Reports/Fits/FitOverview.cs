using Sim.Estimators.Fits;
using Sim.Estimators.Inference;
using Sim.Estimators.Resampling;
using Sim.Models.Sem;
using Sim.Models.Syntax;
using Sim.Reports.Formats;

namespace Sim.Reports.Fits;

/// <summary>The tests and indices of whole fits, with the methods side by side.</summary>
internal static class FitOverview
{
    private const int Digits = 3;

    private static readonly (string Label, Term Term, int Digits)[] Tests =
    [
        ("Chi-square", Term.ChiSquare, Digits),
        ("Degrees of freedom", Term.Df, 0),
        ("P-value", Term.PValue, Digits),
        ("Scaled chi-square", ChiSquareTerms.Scaled.Statistic, Digits),
        ("Scaled p-value", Term.ScaledPValue, Digits),
        ("Scaling factor", ScaledTest.Factor, Digits),
        ("Bollen-Stine p-value", Term.BollenStine, Digits),
    ];

    private static readonly (string Label, Term Term, int Digits)[] Statistics =
    [
        ("Imputations pooled", Term.Imputations, 0),
        ("Improper imputations", Term.ImproperImputations, 0),
        ("Bootstrap draws", Bootstrap.Draws, 0),
        ("Log-likelihood", Term.LogLikelihood, Digits),
        ("AIC", ExtraTerms.Aic, Digits),
        ("BIC", ExtraTerms.Bic, Digits),
        .. Tests,
        ("Baseline chi-square", ExtraTerms.BaselineChiSquare, Digits),
        ("Baseline degrees of freedom", ExtraTerms.BaselineDf, 0),
        .. Indices("", ExtraTerms.Plain),
        ("SRMR", ExtraTerms.Srmr, Digits),
        .. Indices("Scaled ", ExtraTerms.Scaled),
        .. Indices("Robust ", ExtraTerms.Robust),
    ];

    /// <summary>Whether a term stands here, and not among the estimates. A user's own definition never does.</summary>
    public static bool Shows(Term term, ParameterTable? model) =>
        Statistics.Any(each => each.Term == term)
        && model?.Syntax.Definitions.Any(each => each.Name == term.Text) != true;

    public static Table Of(string title, IReadOnlyList<NamedFit> fits, ParameterTable? model)
    {
        var cases = new Row(["Cases used"], [.. fits.Select(named => Field.Of(named.Cases, 0))]);
        IEnumerable<Row> rows = RowsOf(fits, Statistics.Where(each => Shows(each.Term, model)));
        return Table.Plain(
            [""],
            fits.Select(named => named.Method),
            [cases, .. ParameterCount(fits, model), .. rows]
        ) with
        {
            Title = title,
            Notes = [.. fits.Select(StatusNote)],
        };
    }

    public static Table OfDifference(string title, IReadOnlyList<NamedFit> fits) =>
        Table.Plain([""], fits.Select(named => named.Method), RowsOf(fits, Tests)) with
        {
            Title = title,
        };

    private static (string Label, Term Term, int Digits)[] Indices(string version, IndexNames names) =>
        [
            ($"{version}CFI", names.Cfi, Digits),
            ($"{version}TLI", names.Tli, Digits),
            ($"{version}RMSEA", names.Rmsea, Digits),
            ($"{version}RMSEA, 90% lower limit", names.RmseaLower, Digits),
            ($"{version}RMSEA, 90% upper limit", names.RmseaUpper, Digits),
        ];

    private static IEnumerable<Row> RowsOf(
        IReadOnlyList<NamedFit> fits,
        IEnumerable<(string Label, Term Term, int Digits)> shown
    ) =>
        shown
            .Select(each => new Row(
                [each.Label],
                [.. fits.Select(named => Field.Of(named.Fit[each.Term].Value, each.Digits))]
            ))
            .Where(row => !row.IsEmpty);

    /// <summary>Of the model as it is written, for the methods that fit it as a whole.</summary>
    private static Row[] ParameterCount(IReadOnlyList<NamedFit> fits, ParameterTable? table)
    {
        static bool IsWhole(NamedFit named) => named.Fit.Terms.Contains(Term.Df);
        if (table is null || table.Interactions.Any() || !fits.Any(IsWhole))
        {
            return [];
        }
        double CountOf(NamedFit named)
        {
            var model = new SemModel(named.Fit.Terms.HasThresholds ? table.WithResponses() : table);
            return model.FreeCount - model.EqualityRank;
        }
        return
        [
            new Row(
                ["Free parameters"],
                [.. fits.Select(named => Field.Of(IsWhole(named) ? CountOf(named) : double.NaN, 0))]
            ),
        ];
    }

    private static string StatusNote(NamedFit named)
    {
        Outcome outcome = named.Fit.Outcome;
        string reason = outcome.Reason is null ? "" : $" ({outcome.Reason})";
        return $"{named.Method}: {outcome.Status}{reason}";
    }
}
