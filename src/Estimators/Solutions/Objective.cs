using Sim.Estimators.Analyses;
using Sim.Estimators.Losses;
using Sim.Models.Sem;
using Sim.Numerics;

namespace Sim.Estimators.Solutions;

/// <summary>The sum of the blocks' losses, as a function of one vector of free parameters.</summary>
internal sealed class Objective : INewtonObjective
{
    private readonly double largestPath;

    public Objective(SemModel model, ReadOnlySpan<ILoss> losses, FitRules rules, Workspace workspace)
    {
        Model = model;
        largestPath = rules.StopAbove;
        Blocks = new LossBlock[losses.Length];
        for (int group = 0; group < losses.Length; group++)
        {
            losses[group].UseUnit(losses[0].Unit);
            Blocks[group] = new LossBlock(model.InGroup(group), losses[group], workspace);
            Cases += losses[group].Statistics.Cases;
        }
    }

    public SemModel Model { get; }

    public LossBlock[] Blocks { get; }

    public int Cases { get; }

    /// <summary>At the last point.</summary>
    public double Value { get; private set; }

    public ReadOnlySpan<double> Free => Blocks[0].Implied.Free;

    /// <summary>Whether every loss is the normal likelihood of moments, or that knows too little to guide a search.</summary>
    public bool NeedsNoGuide =>
        Model.Responses is not null || Array.TrueForAll(Blocks, block => block.Loss is NormalLikelihood);

    /// <summary>The minimum over unrestricted moments; NaN where there is none.</summary>
    public double SaturatedValue() => Blocks.Sum(block => block.Loss.SaturatedValue());

    public double MoveTo(ReadOnlySpan<double> x)
    {
        Value = 0;
        foreach (LossBlock block in Blocks)
        {
            Value += block.MoveTo(x);
        }
        return Value;
    }

    public void Gradient(Span<double> gradient)
    {
        gradient.Clear();
        foreach (LossBlock block in Blocks)
        {
            block.AddGradient(gradient);
        }
    }

    public void Curvature(Matrix curvature, bool exact)
    {
        curvature.Clear();
        foreach (LossBlock block in Blocks)
        {
            block.AddHessian(curvature, exact);
        }
    }

    public bool HasDiverged()
    {
        foreach (LossBlock block in Blocks)
        {
            foreach (ref readonly Slot slot in block.Implied.Model.Slots.AsSpan())
            {
                if (slot.IsPath && slot.Fixed is null && Math.Abs(block.Implied.ValueOf(slot)) > largestPath)
                {
                    return true;
                }
            }
        }
        return false;
    }
}
