using Sim.Estimators.Analyses;
using Sim.Estimators.Fits;
using Sim.Estimators.Inference;
using Sim.Estimators.Losses;
using Sim.Estimators.Solutions;
using Sim.Estimators.Statistics;
using Sim.Models.Sem;
using Sim.Numerics;

namespace Sim.Estimators.Sem;

/// <summary>The one path from statistics to a fit of a linear model. It is immutable, so threads share it.</summary>
internal sealed class SemEstimator(SemModel model, SemSteps steps, FitRules rules, Reporting reporting)
{
    private readonly FitBuilder<Solution> builder = new(
        model.Outputs,
        steps.Covariance,
        [.. steps.Derived, .. steps.OnRequest(model, reporting)],
        reporting
    );

    public SemEstimator(Analysis analysis, SemSteps steps)
        : this(analysis.Sem, steps, analysis.Rules, analysis.Reporting) { }

    public SemModel Model => model;

    public TermList Terms => builder.Terms;

    /// <param name="groups">The statistics of each group.</param>
    /// <param name="workspace">Holds the solution.</param>
    /// <param name="start">The solution of similar data, if this is a refit.</param>
    public Attempt<Solution> Solve(ReadOnlySpan<IStatistics> groups, Workspace workspace, double[]? start = null)
    {
        bool isSaturated = Solution.DfOf(model, groups.Length) == 0;
        var losses = new ILoss[groups.Length];
        Outcome ofStatistics = Outcome.Ok;
        Outcome obstacles = Outcome.Ok;
        for (int group = 0; group < groups.Length; group++)
        {
            IStatistics statistics = steps.Prepare?.Invoke(groups[group], workspace) ?? groups[group];
            losses[group] = steps.Loss(statistics, workspace);
            ofStatistics |= statistics.Outcome.In(model.NameOf(group));
            obstacles |= losses[group].Obstacle(isSaturated).In(model.NameOf(group));
        }
        Attempt<Solution> attempt = obstacles.IsOk
            ? new Search(model, rules, workspace) { Start = start }.Minimize(losses)
            : new(null, obstacles);
        attempt = IdentificationInData.Checked(attempt, workspace);
        return attempt with { Outcome = ofStatistics | attempt.Outcome };
    }

    public Fit Report(Attempt<Solution> attempt, Workspace workspace) => builder.Build(attempt, workspace);

    public Fit Fit(ReadOnlySpan<IStatistics> groups, Workspace workspace, double[]? start = null)
    {
        using Workspace.Mark scope = workspace.Scope();
        Attempt<Solution> attempt = Solve(groups, workspace, start);
        Fit fit = Report(attempt, workspace);
        fit.Cases = 0;
        foreach (IStatistics group in groups)
        {
            fit.Cases += group.Cases;
        }
        if (attempt.Solution is Solution solution)
        {
            fit.Parameters = fit.Parameters is null ? null : WithMoments(fit.Parameters, solution.Blocks);
            fit.Misfit = reporting.KeepsMisfit && steps.HasScaledTest ? MisfitOf(solution, workspace) : null;
        }
        return fit;
    }

    private ParameterEstimates WithMoments(ParameterEstimates parameters, IReadOnlyList<LossBlock> blocks)
    {
        int[] own = [.. Enumerable.Range(0, model.Source.Observed.Count - model.Source.Correlates.Count)];
        bool isRegression =
            model.Shape.IsSolvedByItsStart
            && model.Table.Correlates.Count == 0
            && blocks is [{ Statistics: SampleMoments or IncompleteData }];
        return parameters with
        {
            Implied = [.. blocks.Select(block => block.Implied.Observed.Select(own))],
            Observed = [.. blocks.Select(block => block.Statistics.Moments.Select(own))],
            Regression = isRegression ? model : null,
        };
    }

    private Misfit MisfitOf(Solution solution, Workspace workspace)
    {
        bool isShifted = steps.Misfit!.Scaling is SatorraBentler { IsShifted: true };
        return steps.Misfit.Of(solution, workspace) with
        {
            Shape = isShifted ? SatorraBentler.ShapeOf(solution, workspace) : null,
        };
    }
}
