using Sim.Estimators.Fits;
using Sim.Estimators.Solutions;
using Sim.Models.Sem;
using Sim.Numerics;

namespace Sim.Estimators.Inference;

/// <summary>The pooled test that suits a model, with the mean scaling of the completed data sets.</summary>
internal sealed class ScaledPool(SemModel model, Workspace workspace)
{
    private readonly IPooledTest test = model.Responses is null
        ? new MengRubinTest(model, workspace)
        : new PooledSquaresTest(model, workspace);
    private TestScaling? meanScaling;
    private int count;

    /// <param name="solution">That of one completed data set.</param>
    /// <param name="scaled">Gives its scaling; null if there is none.</param>
    public void Add(Solution solution, MisfitRule? scaled)
    {
        count++;
        if (scaled?.Of(solution, workspace).Scaling is (double trace, var squares))
        {
            (double meanTrace, double? meanSquares) = meanScaling ?? new(trace, squares);
            meanScaling = new(meanTrace + (trace - meanTrace) / count, meanSquares + (squares - meanSquares) / count);
        }
        test.Add(solution);
    }

    public Misfit Misfit() => test.Misfit() with { Scaling = meanScaling };

    public double Srmr() => test.Srmr();
}
