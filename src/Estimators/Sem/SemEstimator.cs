using Sim.Estimators.Analyses;
using Sim.Estimators.Fits;
using Sim.Estimators.Inference;
using Sim.Estimators.Losses;
using Sim.Estimators.Solutions;
using Sim.Estimators.Statistics;
using Sim.Models.Sem;
using Sim.Models.Syntax;
using Sim.Numerics;

namespace Sim.Estimators.Sem;

/// <summary>The one path from statistics to a fit of a linear model. It is immutable, so threads share it.</summary>
internal sealed class SemEstimator(SemModel model, SemSteps steps, FitRules rules, Func<Term, bool> isWanted)
{
    private readonly FitBuilder<Solution> builder = new(model.Outputs, steps.Covariance, steps.Derived, isWanted);

    public SemEstimator(Analysis analysis, SemSteps steps)
        : this(analysis.Sem, steps, analysis.Rules, analysis.IsWanted) { }

    public SemModel Model => model;

    public TermList Terms => builder.Terms;

    /// <param name="groups">The statistics of each group.</param>
    /// <param name="workspace">Holds the solution.</param>
    public Attempt<Solution> Solve(ReadOnlySpan<IStatistics> groups, Workspace workspace)
    {
        bool isSaturated = Solution.DfOf(model, groups.Length) == 0;
        var losses = new ILoss[groups.Length];
        Outcome ofStatistics = Outcome.Ok;
        Outcome obstacles = Outcome.Ok;
        for (int group = 0; group < groups.Length; group++)
        {
            losses[group] = steps.Loss(groups[group], workspace);
            ofStatistics |= groups[group].Outcome;
            obstacles |= losses[group].Obstacle(isSaturated);
        }
        Attempt<Solution> attempt = obstacles.IsOk
            ? new Search(model, rules, workspace).Minimize(losses)
            : new(null, obstacles);
        attempt = IdentificationInData.Checked(attempt, workspace);
        return attempt with { Outcome = ofStatistics | attempt.Outcome };
    }

    public Fit Report(Attempt<Solution> attempt, Workspace workspace) => builder.Build(attempt, workspace);

    public Fit Fit(ReadOnlySpan<IStatistics> groups, Workspace workspace)
    {
        using Workspace.Mark scope = workspace.Scope();
        Fit fit = Report(Solve(groups, workspace), workspace);
        fit.Cases = 0;
        foreach (IStatistics group in groups)
        {
            fit.Cases += group.Cases;
        }
        return fit;
    }
}
