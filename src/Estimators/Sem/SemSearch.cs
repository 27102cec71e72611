using Sim.Estimators.Analyses;
using Sim.Estimators.Fits;
using Sim.Models.Data;
using Sim.Models.Sem;
using Sim.Numerics;

namespace Sim.Estimators.Sem;

/// <summary>The one engine behind every linear model: it minimises a discrepancy over the free parameters.</summary>
internal sealed class SemSearch : INewtonObjective
{
    private readonly SemModel model;
    private readonly FitRules rules;
    private readonly Workspace workspace;
    private readonly Moments pull;
    private readonly Matrix point;
    private IDiscrepancy discrepancy;

    public SemSearch(SemModel model, IDiscrepancy discrepancy, FitRules rules, Workspace workspace)
    {
        (this.model, this.discrepancy, this.rules, this.workspace) = (model, discrepancy, rules, workspace);
        Implied = new ImpliedMoments(model, workspace);
        Derivatives = new ModelDerivatives(Implied, workspace);
        (pull, point) = (Moments.Zero(model.ObservedCount, workspace), workspace.Matrix(1, model.FreeCount));
    }

    public ImpliedMoments Implied { get; }

    public ModelDerivatives Derivatives { get; }

    public double Value { get; private set; }

    /// <summary>Searches from starting values that suit the given moments.</summary>
    public Outcome Start(Moments sample)
    {
        SearchEnd end = SearchEnd.BadStart;
        for (int attempt = 0; attempt < StartValues.Attempts && end == SearchEnd.BadStart; attempt++)
        {
            StartValues.Fill(model, sample, attempt, point.Row(0), workspace);
            end = Newton.Minimize(this, point.Row(0), workspace);
        }
        return Finish(end);
    }

    /// <summary>
    /// Minimises another discrepancy, from the minimum of the present one, which is cheap and lies close. If either
    /// search fails, the other discrepancy gets a search of its own from the usual starting values.
    /// </summary>
    public Outcome StartByWayOf(Moments sample, IDiscrepancy final)
    {
        bool hasGuide = Start(sample).IsOk;
        discrepancy = final;
        return hasGuide && Finish(Newton.Minimize(this, point.Row(0), workspace, startsNear: true)).IsOk
            ? default
            : Start(sample);
    }

    /// <summary>The inverse of the information at the solution, or null if that is not positive definite.</summary>
    public Matrix? InverseInformation(bool observed)
    {
        Matrix information = workspace.Matrix(model.FreeCount, model.FreeCount);
        Curvature(information, observed);
        return SemReport.Invert(information);
    }

    public double MoveTo(ReadOnlySpan<double> x) =>
        Value = Implied.TryMoveTo(x) ? discrepancy.Evaluate(Implied.Observed) : double.PositiveInfinity;

    public void Gradient(Span<double> gradient)
    {
        Derivatives.Update();
        discrepancy.Pull(pull);
        Derivatives.Gradient(pull, gradient);
    }

    public void Curvature(Matrix curvature, bool exact)
    {
        curvature.Clear();
        discrepancy.AddCurvature(Derivatives, exact, curvature);
        if (exact)
        {
            Derivatives.AddModelCurvature(curvature);
        }
    }

    public bool HasDiverged()
    {
        foreach (ref readonly Slot slot in model.Slots.AsSpan())
        {
            if (slot.IsPath && slot.Fixed is null && Math.Abs(Implied.ValueOf(slot)) > rules.StopAbove)
            {
                return true;
            }
        }
        return false;
    }

    private Outcome Finish(SearchEnd end)
    {
        if (end == SearchEnd.Converged && SignAlignment.TryAlign(model, rules, point.Row(0), workspace))
        {
            using Workspace.Mark scope = workspace.Scope();
            MoveTo(point.Row(0));
            Gradient(workspace.Doubles(model.FreeCount));
        }
        return Outcome.Of(end);
    }
}
