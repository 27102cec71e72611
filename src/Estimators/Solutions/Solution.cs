using Sim.Estimators.Fits;
using Sim.Estimators.Normal;
using Sim.Models.Sem;
using Sim.Models.Syntax;
using Sim.Numerics;

namespace Sim.Estimators.Solutions;

/// <summary>The solution of a linear model. Its blocks hold the statistics, implied moments and Jacobians.</summary>
internal sealed class Solution(Objective objective, Workspace workspace) : ISolution
{
    public SemModel Model => objective.Model;

    public IReadOnlyList<LossBlock> Blocks => objective.Blocks;

    public int Cases => objective.Cases;

    public int Df => DfOf(Model, Blocks.Count);

    public ReadOnlySpan<double> Free => objective.Blocks[0].Implied.Free;

    public double Minimum => objective.Value;

    public static int DfOf(SemModel model, int groups) => groups * model.MomentCount - model.FreeCount;

    public Outcome Admissibility()
    {
        Outcome outcome = Outcome.Ok;
        foreach (LossBlock block in objective.Blocks)
        {
            foreach (ref readonly Slot slot in Model.Slots.AsSpan())
            {
                if (slot.Kind == TermKind.Covariance)
                {
                    outcome |= AdmissibilityOf(block.Implied.Residuals, slot.Row, slot.Column);
                }
            }
        }
        return outcome;
    }

    public Matrix? InverseInformation(Information information)
    {
        Information chosen = information == Information.Auto ? objective.Blocks[0].Loss.UsualInformation : information;
        Matrix hessian = workspace.Matrix(Model.FreeCount, Model.FreeCount);
        objective.Curvature(hessian, exact: chosen == Information.Observed);
        return InformationMatrix.Invert(hessian);
    }

    private static Outcome AdmissibilityOf(Matrix covariance, int row, int column)
    {
        if (row == column)
        {
            return covariance[row, row] < 0 ? Outcome.NegativeVariance : Outcome.Ok;
        }
        double bound = Math.Sqrt(covariance[row, row]) * Math.Sqrt(covariance[column, column]);
        return Math.Abs(covariance[row, column]) > bound ? Outcome.CorrelationAboveOne : Outcome.Ok;
    }
}
