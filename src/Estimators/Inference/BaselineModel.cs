using Sim.Estimators.Analyses;
using Sim.Estimators.Losses;
using Sim.Estimators.Normal;
using Sim.Estimators.Solutions;
using Sim.Estimators.Statistics;
using Sim.Models.Sem;
using Sim.Numerics;

namespace Sim.Estimators.Inference;

/// <summary>The model of independence, fitted to a solution's own statistics by its own loss.</summary>
internal sealed class BaselineModel(ParameterTable table, LossOf loss)
{
    private static readonly FitRules Rules = new();

    public SemModel Model { get; } = new(table.Baseline());

    /// <summary>Null if the search fails.</summary>
    public Solution? Beside(Solution solution, Workspace workspace)
    {
        ILoss[] losses = [.. solution.Blocks.Select(block => loss(block.Statistics, workspace))];
        var objective = new Objective(Model, losses, Rules, workspace);
        var descent = new Descent(Model, Rules, workspace);
        descent.SetStartValues(objective, attempt: 0);
        foreach (LossBlock block in objective.Blocks)
        {
            if (block.Statistics is IncompleteData data && table.Correlates.Count == 0)
            {
                StartAtObserved(block.Implied.Model, data.Saturated.Step.Data.Summary, descent.Free);
            }
        }
        return descent.Run(objective, startsNear: true) == SearchEnd.Converged
            ? new Solution(objective, workspace)
            : new Search(Model, Rules, workspace).Minimize(losses).Solution;
    }

    /// <summary>Under FIML, a variable that is independent of all others has the moments of its observed values.</summary>
    private static void StartAtObserved(SemModel model, ColumnSummary summary, Span<double> free)
    {
        for (int j = 0; j < model.ObservedCount; j++)
        {
            if (!model.Shape.Covarying.Contains(j))
            {
                free[model.Slots[model.InterceptOf[j]].Free] = summary.Mean[0, j];
                free[model.Slots[model.VarianceOf[j]].Free] = summary.Variance[j];
            }
        }
    }
}
