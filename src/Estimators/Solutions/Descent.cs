using Sim.Estimators.Analyses;
using Sim.Models.Sem;
using Sim.Numerics;

namespace Sim.Estimators.Solutions;

/// <summary>One search, from one start to the minimum nearest it.</summary>
internal sealed class Descent(SemModel model, FitRules rules, Workspace workspace)
{
    private const double Rounding = 1e-9;

    private readonly Matrix point = workspace.Matrix(1, model.FreeCount);

    /// <summary>The start, and afterwards the last point reached.</summary>
    public Span<double> Free => point.Row(0);

    /// <summary>The mean of the blocks' own, weighted by their cases, over the blocks that have a parameter.</summary>
    public void SetStartValues(Objective objective, int attempt)
    {
        using Workspace.Mark scope = workspace.Scope();
        Span<double> own = workspace.Doubles(model.FreeCount);
        Span<double> weights = workspace.Doubles(model.FreeCount);
        point.Clear();
        foreach (LossBlock block in objective.Blocks)
        {
            SemModel inGroup = block.Implied.Model;
            int cases = block.Statistics.Cases;
            StartValues.Fill(inGroup, block.Statistics.Moments, attempt, own, workspace);
            foreach (int k in inGroup.OwnParameters)
            {
                weights[k] += cases;
                point[0, k] += (own[k] - point[0, k]) * (cases / weights[k]);
            }
        }
    }

    /// <summary>Leaves the objective and its derivatives at the last point, with the factors' signs aligned.</summary>
    public SearchEnd Run(Objective objective, bool startsNear, int iterations = Newton.IterationLimit)
    {
        using Workspace.Mark scope = workspace.Scope();
        bool profilesMeans = model.Shape.HasStructuredMeans;
        INewtonObjective searched = profilesMeans ? new ProfiledMeans(objective, workspace) : objective;
        bool isRestricted = model.Restrictions.Length > 0;
        SearchEnd end = isRestricted
            ? new AugmentedLagrangian(searched, model.Restrictions, model.FreeCount, workspace).Minimize(
                Free,
                iterations
            )
            : Newton.Minimize(searched, Free, workspace, startsNear, iterations);
        if (profilesMeans)
        {
            objective.Free.CopyTo(Free);
        }
        if (end == SearchEnd.Converged && (TryAlign() || isRestricted))
        {
            MoveToFree(objective);
        }
        return end;
    }

    public void MoveToFree(Objective objective)
    {
        using Workspace.Mark scope = workspace.Scope();
        objective.MoveTo(Free);
        objective.Gradient(workspace.Doubles(model.FreeCount));
    }

    /// <summary>A restriction that a turn would break has chosen the signs itself.</summary>
    private bool TryAlign()
    {
        Span<double> turned = workspace.Doubles(model.FreeCount);
        Free.CopyTo(turned);
        if (!SignAlignment.TryAlign(model, rules, turned, workspace))
        {
            return false;
        }
        foreach (Restriction restriction in model.Restrictions)
        {
            double before = restriction.ValueAt(Free);
            double after = restriction.ValueAt(turned);
            bool isSame = Math.Abs(after - before) <= Rounding * Math.Abs(before);
            if (!isSame && (restriction.IsEquality || !(after >= 0)))
            {
                return false;
            }
        }
        turned.CopyTo(Free);
        return true;
    }
}
