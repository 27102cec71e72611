using Sim.Estimators.Analyses;
using Sim.Estimators.Fits;
using Sim.Estimators.Losses;
using Sim.Estimators.Solutions;
using Sim.Estimators.Statistics;
using Sim.Models.Data;
using Sim.Models.Syntax;
using Sim.Numerics;

namespace Sim.Estimators.Sem;

/// <summary>Pools the solutions of completed data sets by Rubin's rules, with the D3 test.</summary>
internal sealed class SolutionPool : IImputationPool
{
    private const Problems Unusable =
        Problems.Nonconverged | Problems.Singular | Problems.NoStandardErrors | Problems.Error;

    private readonly SemEstimator estimator;
    private readonly TermList pooledTerms;
    private readonly Sample sample;
    private readonly PoolingRules pooling;
    private readonly EstimatePool estimates;
    private readonly PooledTests tests;
    private readonly PooledTests.Sums testSums;
    private readonly Matrix meanFree;

    /// <summary>The moments of the first data set and, if they may have to be pooled again, of the others.</summary>
    private readonly List<SampleMoments[]> dataSets = [];

    private int tried;
    private int count;
    private int improper;
    private Outcome lost;

    public SolutionPool(
        SemEstimator estimator,
        PooledTests tests,
        TermList pooledTerms,
        Sample sample,
        PoolingRules pooling
    )
    {
        this.estimator = estimator;
        this.pooledTerms = pooledTerms;
        this.sample = sample;
        this.pooling = pooling;
        this.tests = tests;
        estimates = new EstimatePool(estimator.Terms, pooling);
        testSums = tests.Start(sample.Scratch);
        meanFree = sample.Scratch.Matrix(1, estimator.Model.FreeCount);
    }

    /// <summary>Whether each solution's factors are turned to agree with the mean of those before it.</summary>
    public bool AlignsSigns { get; init; }

    /// <summary>The free parameters whose sign is changed in the first solution, and so in all.</summary>
    private int[] Turned { get; init; } = [];

    public void Add(Matrix items)
    {
        using Workspace.Mark scope = sample.Scratch.Scope();
        SampleMoments[] statistics = SampleMoments.OfGroups(items, sample.GroupSizes, sample);
        if (AlignsSigns || dataSets.Count == 0)
        {
            dataSets.Add([.. statistics.Select(Kept)]);
        }
        Add(statistics);
    }

    /// <summary>
    /// If the mean breaks the study's sign rule, all are pooled again with the other sign. The mean cannot just be
    /// turned, since a defined parameter can be any function of what turns.
    /// </summary>
    public Fit Finish()
    {
        Matrix aligned = sample.Scratch.Copy(meanFree);
        if (
            !AlignsSigns
            || !SignAlignment.TryAlign(estimator.Model, sample.Analysis.Rules, aligned.Row(0), sample.Scratch)
        )
        {
            return Pooled();
        }
        var again = new SolutionPool(estimator, tests, pooledTerms, sample, pooling)
        {
            AlignsSigns = true,
            Turned = [.. Enumerable.Range(0, aligned.Columns).Where(k => aligned[0, k] != meanFree[0, k])],
        };
        again.dataSets.AddRange(dataSets);
        dataSets.ForEach(again.Add);
        return again.Pooled();
    }

    private SampleMoments Kept(SampleMoments statistics)
    {
        Moments kept = Moments.Zero(statistics.Moments.Size, sample.Kept);
        statistics.Moments.CopyTo(kept);
        Matrix deviations = AlignsSigns && tests.NeedsCases ? sample.Kept.Copy(statistics.Deviations) : default;
        return statistics with { Moments = kept, Deviations = deviations };
    }

    private void Add(SampleMoments[] statistics)
    {
        Workspace workspace = sample.Scratch;
        using Workspace.Mark scope = workspace.Scope();
        tried++;
        Attempt<Solution> attempt = estimator.Solve(statistics, workspace, sample.Start);
        if (AlignsSigns && attempt.Solution is not null)
        {
            Align(attempt.Solution);
        }
        Fit fit = estimator.Report(attempt, workspace);
        bool isUsable = !fit.Outcome.Has(Unusable);
        if (isUsable && !fit.Outcome.IsOk)
        {
            improper++;
        }
        if (attempt.Solution is null || !(pooling.KeepsImproper ? isUsable : fit.Outcome.IsOk))
        {
            lost |= fit.Outcome;
            return;
        }
        count++;
        estimates.Add(fit);
        ReadOnlySpan<double> free = attempt.Solution.Free;
        for (int k = 0; k < free.Length; k++)
        {
            meanFree[0, k] += (free[k] - meanFree[0, k]) / count;
        }
        testSums.Add(attempt.Solution);
    }

    /// <summary>The solution itself moves, so that standard errors and defined parameters follow.</summary>
    private void Align(Solution solution)
    {
        Workspace workspace = sample.Scratch;
        Span<double> free = workspace.Doubles(solution.Free.Length);
        solution.Free.CopyTo(free);
        if (count == 0)
        {
            foreach (int k in Turned)
            {
                free[k] = -free[k];
            }
        }
        bool hasTurned =
            count == 0
                ? Turned.Length > 0
                : SignAlignment.TryMatch(solution.Implied(), meanFree.Row(0), free, workspace);
        if (hasTurned)
        {
            solution.MoveTo(free);
        }
    }

    private Fit Pooled()
    {
        var fit = new Fit(pooledTerms)
        {
            [Term.Imputations] = new Estimate(count),
            [Term.ImproperImputations] = new Estimate(improper),
            Warnings = Warnings(),
        };
        if (count < pooling.Fewest)
        {
            string wanted = pooling.KeepsImproper ? "a fit with standard errors" : "a proper fit";
            fit.Outcome = new Outcome(
                Problems.Nonconverged,
                $"too few completed data sets gave {wanted}: {lost.Reason}"
            );
            return fit;
        }
        int cases = sample.Items.Rows;
        testSums.WriteTo(fit, cases);
        estimates.WriteTo(fit, usualDf: cases - estimator.Model.FreeCount + estimator.Model.EqualityRank);

        // A mean of admissible solutions is admissible.
        if (pooling.KeepsImproper && improper > 0)
        {
            fit.Outcome = Admissibility(fit);
        }
        return fit;
    }

    /// <summary>Under a nonlinear constraint, a pooled variance is not the one at the mean parameters.</summary>
    private Outcome Admissibility(Fit pooled)
    {
        if (estimator.Terms.Any(term => term.IsVariance && pooled[term].Value < 0))
        {
            return Outcome.NegativeVariance;
        }
        Workspace workspace = sample.Scratch;
        using Workspace.Mark scope = workspace.Scope();
        ILoss[] losses = [.. dataSets[0].Select(group => new NormalLikelihood(group, workspace))];
        var objective = new Objective(estimator.Model, losses, sample.Analysis.Rules, workspace);
        objective.MoveTo(meanFree.Row(0));
        return new Solution(objective, workspace).Admissibility();
    }

    private List<string> Warnings()
    {
        List<string> warnings = [];
        if (improper > 0)
        {
            string fate = pooling.KeepsImproper
                ? "They are pooled with the others"
                : "They are left out, which biases the result";
            warnings.Add($"{improper} of {tried} imputations gave an improper solution. {fate}.");
        }
        int failed = tried - count - (pooling.KeepsImproper ? 0 : improper);
        if (failed > 0)
        {
            warnings.Add($"{failed} of {tried} imputations gave no solution or no standard errors. They are left out.");
        }
        return warnings;
    }
}
