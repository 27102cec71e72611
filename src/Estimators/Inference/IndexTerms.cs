using Sim.Estimators.Analyses;
using Sim.Estimators.Fits;
using Sim.Models.Syntax;

namespace Sim.Estimators.Inference;

/// <summary>The fit indices that are asked of a method, and the way from its statistics to them.</summary>
internal sealed class IndexTerms
{
    /// <summary>That of <c>rmsea.ci.lower</c> and <c>rmsea.ci.upper</c>, by convention.</summary>
    private const double UsualLevel = 0.9;

    private readonly TermList asked;
    private readonly double confidence;

    /// <param name="reporting">What is asked.</param>
    /// <param name="isScaled">Whether the method has a scaled statistic.</param>
    /// <param name="isRobust">Whether it has robust indices.</param>
    /// <param name="hasLikelihood">Whether it has a log-likelihood.</param>
    public IndexTerms(Reporting reporting, bool isScaled, bool isRobust, bool hasLikelihood)
    {
        Term[] lacking =
        [
            .. isScaled ? [] : ExtraTerms.Scaled.All,
            .. isRobust ? [] : ExtraTerms.Robust.All,
            .. hasLikelihood ? [] : (Term[])[ExtraTerms.Aic, ExtraTerms.Bic],
        ];
        asked = new TermList(ExtraTerms.FitMeasures.Except(lacking).Where(reporting.Asks));
        confidence = reporting.Confidence;
        IndexNames[] versions = [ExtraTerms.Plain, ExtraTerms.Scaled, ExtraTerms.Robust];
        NeedsBaseline =
            asked.Contains(ExtraTerms.BaselineChiSquare)
            || asked.Contains(ExtraTerms.BaselineDf)
            || versions.Any(names => asked.Contains(names.Cfi) || asked.Contains(names.Tli));
        NeedsRobust = ExtraTerms.Robust.All.Any(asked.Contains);
        NeedsScaling = NeedsRobust || ExtraTerms.Scaled.All.Any(asked.Contains);
    }

    public IReadOnlyList<Term> Terms => asked;

    public bool NeedsBaseline { get; }

    public bool NeedsScaling { get; }

    public bool NeedsRobust { get; }

    /// <summary>Writes a value, if its term is asked for.</summary>
    public void Offer(Fit fit, Term term, double value)
    {
        if (asked.Contains(term))
        {
            fit[term] = new Estimate(value);
        }
    }

    /// <summary>The plain indices, and the scaled ones if the statistic has a scaling.</summary>
    public void Set(Fit fit, Misfit model, Misfit? baseline, double cases)
    {
        baseline ??= new Misfit(double.NaN, 0);
        Offer(fit, ExtraTerms.BaselineChiSquare, baseline.Statistic);
        Offer(fit, ExtraTerms.BaselineDf, double.IsNaN(baseline.Statistic) ? double.NaN : baseline.Df);
        var plain = new Discrepancy(model.Statistic, model.Df);
        SetIncremental(fit, ExtraTerms.Plain, plain, new(baseline.Statistic, baseline.Df));
        SetRmsea(fit, ExtraTerms.Plain, IndexFormulas.Rmsea(plain, cases), plain, cases);
        if (model.Scaling is not TestScaling scaling)
        {
            return;
        }
        var scaled = new Discrepancy(model.Scaled, model.Df);
        SetIncremental(fit, ExtraTerms.Scaled, scaled, new(baseline.Scaled, baseline.Df));

        // lavaan puts the mean of a statistic that is only scaled in the place of its degrees of freedom.
        Discrepancy test = scaling.TraceOfSquare is null ? new(model.Statistic, model.Expected) : scaled;
        SetRmsea(fit, ExtraTerms.Scaled, IndexFormulas.Rmsea(test, cases), test, cases);
    }

    /// <summary>Brosseau-Liard, Savalei and Li (2012); Brosseau-Liard and Savalei (2014).</summary>
    public void SetRobust(Fit fit, Misfit model, Misfit? baseline, double cases)
    {
        baseline ??= new Misfit(double.NaN, 0);
        var own = new Discrepancy(model.Statistic, model.Df, model.Expected);
        SetIncremental(fit, ExtraTerms.Robust, own, new(baseline.Statistic, baseline.Df, baseline.Expected));
        double divisor = model.Df == 0 ? 1 : model.Scaling?.Divisor(model.Df) ?? 1;
        SetRmsea(fit, ExtraTerms.Robust, IndexFormulas.Rmsea(own, cases), new(model.Scaled, model.Df), cases / divisor);
    }

    private void SetIncremental(Fit fit, IndexNames names, Discrepancy model, Discrepancy baseline)
    {
        Offer(fit, names.Cfi, IndexFormulas.Cfi(model, baseline));
        Offer(fit, names.Tli, IndexFormulas.Tli(model, baseline));
    }

    /// <summary>The index's own interval has the level of all others, so that its coverage is scored like theirs.</summary>
    private void SetRmsea(Fit fit, IndexNames names, double value, Discrepancy test, double cases)
    {
        if (asked.Contains(names.Rmsea))
        {
            (double lower, double upper) = IndexFormulas.RmseaLimits(test, cases, confidence);
            fit[names.Rmsea] = new Estimate(value, Lower: lower, Upper: upper);
        }
        if (asked.Contains(names.RmseaLower) || asked.Contains(names.RmseaUpper))
        {
            (double lower, double upper) = IndexFormulas.RmseaLimits(test, cases, UsualLevel);
            Offer(fit, names.RmseaLower, lower);
            Offer(fit, names.RmseaUpper, upper);
        }
    }
}
