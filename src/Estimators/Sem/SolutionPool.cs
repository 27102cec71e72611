using Sim.Estimators.Analyses;
using Sim.Estimators.Fits;
using Sim.Estimators.Inference;
using Sim.Estimators.Solutions;
using Sim.Estimators.Statistics;
using Sim.Models.Syntax;
using Sim.Numerics;

namespace Sim.Estimators.Sem;

/// <summary>Pools the proper solutions of completed data sets by Rubin's rules, with the D3 test.</summary>
internal sealed class SolutionPool : IImputationPool
{
    private readonly SemEstimator estimator;
    private readonly TermList pooledTerms;
    private readonly Sample sample;
    private readonly int fewest;
    private readonly int df;

    /// <summary>One for each of the estimator's terms.</summary>
    private readonly RubinsRules[] rules;

    /// <summary>Null for a saturated model, and if nobody reads the test.</summary>
    private readonly MengRubinTest? test;
    private int count;
    private Outcome lost;

    public SolutionPool(SemEstimator estimator, TermList pooledTerms, Sample sample, int fewest)
    {
        this.estimator = estimator;
        this.pooledTerms = pooledTerms;
        this.sample = sample;
        this.fewest = fewest;
        df = Solution.DfOf(estimator.Model, groups: 1);
        rules = new RubinsRules[estimator.Terms.Count];
        if (df > 0 && ChiSquareTerms.Plain.All.Any(sample.Analysis.IsWanted))
        {
            test = new MengRubinTest(estimator.Model, sample.Scratch);
        }
    }

    public void Add(Matrix items)
    {
        Workspace workspace = sample.Scratch;
        using Workspace.Mark scope = workspace.Scope();
        Attempt<Solution> attempt = estimator.Solve([SampleMoments.OfScales(items, sample)], workspace);
        Fit fit = estimator.Report(attempt, workspace);
        if (attempt.Solution is null || !fit.Outcome.IsOk)
        {
            lost |= fit.Outcome;
            return;
        }
        count++;
        for (int i = 0; i < rules.Length; i++)
        {
            rules[i].Add(fit.Estimates[i]);
        }
        test?.Add(attempt.Solution);
    }

    public Fit Finish()
    {
        var fit = new Fit(pooledTerms) { [Term.Imputations] = new Estimate(count) };
        if (count < fewest)
        {
            fit.Outcome = new Outcome(
                Problems.Nonconverged,
                $"too few completed data sets gave a proper fit: {lost.Reason}"
            );
            return fit;
        }
        for (int i = 0; i < rules.Length; i++)
        {
            fit[estimator.Terms[i]] = rules[i].Pooled;
        }
        ChiSquareTerms.Plain.Set(fit, df == 0 ? 0 : test?.Statistic(df) ?? double.NaN, df);
        return fit;
    }
}
