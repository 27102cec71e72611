using Sim.Estimators.Analyses;
using Sim.Estimators.Fits;
using Sim.Estimators.Inference;
using Sim.Models.Syntax;
using Sim.Numerics;

namespace Sim.Estimators.Sem;

/// <summary>
/// One method applied to several named models, with the tests between them. Every model gets the same random numbers,
/// and so the same imputations and resamples.
/// </summary>
internal sealed class SeveralModels : IMethod
{
    private readonly (string Name, IMethod Method, Term[] Terms)[] models;
    private readonly (ModelComparison Pair, ChiSquareTerms Plain, ChiSquareTerms? Scaled)[] tests;

    public SeveralModels(Func<Analysis, IMethod> build, Analysis analysis, NamedModels named)
    {
        bool compares = named.Comparisons.Count > 0;
        (string, IMethod, Term[]) Built(NamedModel model)
        {
            Analysis own = analysis.Of(model);
            Reporting reporting = own.Reporting.Reading(ChiSquareTerms.Plain.All) with { KeepsMisfit = true };
            IMethod method = build(compares ? own with { Reporting = reporting } : own);
            return (model.Name, method, [.. method.Terms.Select(term => term.In(model.Name))]);
        }
        models = [.. named.Models.Select(Built)];
        TermList ofOne = models[0].Method.Terms;
        if (compares && !ofOne.Contains(Term.ChiSquare))
        {
            throw named
                .Comparisons[0]
                .Place.Fault("ols has no test of fit, so it cannot compare models. Use ml or fiml.");
        }
        bool isScaled = ofOne.Contains(ScaledTest.Factor);
        tests =
        [
            .. named.Comparisons.Select(pair =>
                (pair, ChiSquareTerms.Plain.In(pair.Name), isScaled ? ChiSquareTerms.Scaled.In(pair.Name) : null)
            ),
        ];
        IEnumerable<Term> ofTests = tests.SelectMany(test => test.Plain.All.Union(test.Scaled?.All ?? []));
        Terms = new TermList([.. models.SelectMany(model => model.Terms), .. ofTests]);
    }

    public TermList Terms { get; }

    public bool UsesAuxiliary => models[0].Method.UsesAuxiliary;

    /// <summary>The fit has the problems of all its models.</summary>
    public Fit Apply(Sample sample, RandomStream random)
    {
        var whole = new Fit(Terms);
        var fits = new Fit[models.Length];
        foreach ((int position, (string name, IMethod method, Term[] terms)) in models.Index())
        {
            using Workspace.Mark scope = sample.Scratch.Scope();
            Fit fit = method.Apply(sample, random.Copy());
            fits[position] = fit;
            foreach ((Term term, Estimate estimate) in terms.Zip(fit.Estimates))
            {
                whole[term] = estimate;
            }
            whole.Cases = fit.Cases;
            whole.Outcome |= fit.Outcome.In(name);
            whole.Warnings = [.. whole.Warnings, .. fit.Warnings.Select(warning => $"{name}: {warning}")];
        }
        foreach ((ModelComparison pair, ChiSquareTerms plain, ChiSquareTerms? scaled) in tests)
        {
            Compare(whole, fits[pair.Restricted], fits[pair.General], (plain, scaled), sample.Scratch);
        }
        return whole;
    }

    private static void Compare(
        Fit whole,
        Fit restricted,
        Fit general,
        (ChiSquareTerms Plain, ChiSquareTerms? Scaled) terms,
        Workspace workspace
    )
    {
        double gap = restricted[Term.Df].Value - general[Term.Df].Value;
        if (!(gap > 0))
        {
            return;
        }
        int df = (int)gap;
        double statistic = DifferenceTest.Plain(restricted, general, df);
        terms.Plain.Set(whole, statistic, df, hasPValue: !double.IsNaN(restricted[Term.PValue].Value));
        if (terms.Scaled is not null && restricted.Misfit is Misfit inner && general.Misfit is Misfit outer)
        {
            terms.Scaled.Set(
                whole,
                DifferenceTest.Scaling(inner, outer, workspace).Apply(Math.Max(0, statistic), df),
                df
            );
        }
        Term own = (terms.Scaled ?? terms.Plain).Statistic;
        if (double.IsNaN(whole[own].Value))
        {
            whole.Warn($"'{own}' has no value: its scaling factor is not positive, or a model lost some imputations.");
        }
    }
}
