using Sim.Estimators.Analyses;
using Sim.Estimators.Fits;
using Sim.Models.Syntax;

namespace Sim.Reports.Fits;

/// <summary>One method's result on one data set.</summary>
internal sealed record NamedFit(string Method, Fit Fit, int Cases)
{
    public static NamedFit Of(string method, Fit fit, Sample sample) =>
        new(method, fit, fit.Cases ?? sample.Items.Rows);

    /// <summary>The terms of one model or one comparison, without its name.</summary>
    public NamedFit Under(string name)
    {
        Term[] terms =
        [
            .. Fit.Terms.Where(term => term.Text.StartsWith(name + Term.OfModel, StringComparison.Ordinal)),
        ];
        var own = new Fit(new TermList(terms.Select(term => term.Bare)), Fit.Outcome);
        Array.ForEach(terms, term => own[term.Bare] = Fit[term]);
        return this with { Fit = own };
    }
}
