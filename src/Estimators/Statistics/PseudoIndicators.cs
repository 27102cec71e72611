using Sim.Estimators.Analyses;
using Sim.Estimators.Fits;
using Sim.Estimators.Normal;
using Sim.Models.Data;
using Sim.Models.Input;
using Sim.Models.Scales;
using Sim.Numerics;
using Dense = MathNet.Numerics.LinearAlgebra.Matrix<double>;

namespace Sim.Estimators.Statistics;

/// <summary>
/// <c>pim</c>: the pseudo-indicator model (Rose, Wagner, Mayer and Nagengast, 2019). One item of each scale is the scale
/// less its other items, and those are saturated correlates. So FIML on the items fits the model of the scales.
/// </summary>
internal sealed class PseudoIndicators : IStatisticsSource
{
    private const double RankTolerance = 1e-10;

    /// <summary>What rounding leaves of a zero in the inverse.</summary>
    private const double Negligible = 1e-13;

    private readonly ChangeOfVariables change;
    private readonly EmRule em;

    public PseudoIndicators(Analysis analysis, EmRule em)
    {
        this.em = em;
        Place place = analysis.RequiredModel.Syntax.Place;
        analysis.RefuseProducts("pim");
        SaturatedInformation.CheckSize(analysis.Items.Count, place);
        int[] others = OtherItems(analysis.Scoring.Weights, place);
        Correlates = [.. others.Select(item => analysis.Items[item])];
        change = ChangeOf(analysis.Scoring, others);
    }

    public bool UsesAuxiliary => true;

    public IReadOnlyList<string> Correlates { get; }

    public IStatistics Of(Sample sample)
    {
        SaturatedFit saturated = SaturatedFit.Of(sample.Items, em, sample.Scratch, sample.Patterns);
        var data = new IncompleteData(saturated, sample.Scratch, change);
        Outcome coverage = sample.CheckCoverage(withAuxiliary: true);
        return coverage.IsOk ? data : new EstimatedMoments(data.Moments, data.Cases, null, coverage);
    }

    /// <summary>The items that add something to the scales and to the items before them.</summary>
    private static int[] OtherItems(Matrix weights, Place place)
    {
        int scales = weights.Columns;
        var both = new Matrix(weights.Rows, scales + weights.Rows);
        for (int item = 0; item < weights.Rows; item++)
        {
            weights.Row(item).CopyTo(both.Row(item));
            both[item, scales + item] = 1;
        }
        var gram = new Matrix(both.Columns, both.Columns);
        Products.AddCrossProduct(1, both, gram);
        if (Cholesky.FactorSemidefinite(gram, RankTolerance) < scales)
        {
            throw place.Fault("pim cannot fit scales of which one is a sum of the others. Leave one out.");
        }
        return [.. Enumerable.Range(0, weights.Rows).Where(item => gram[scales + item, scales + item] > 0)];
    }

    private static ChangeOfVariables ChangeOf(Scoring scoring, int[] others)
    {
        int size = scoring.Weights.Rows;
        var weights = new Matrix(size, size);
        var offsets = new Matrix(1, size);
        scoring.Offsets.Row(0).CopyTo(offsets.Row(0));
        for (int item = 0; item < size; item++)
        {
            scoring.Weights.Row(item).CopyTo(weights.Row(item));
        }
        foreach ((int position, int item) in others.Index())
        {
            weights[item, scoring.Weights.Columns + position] = 1;
        }

        Dense inverse = Dense.Build.DenseOfArray(weights.ToArray()).Inverse();
        inverse.CoerceZero(Negligible);
        Matrix back = Matrix.From(inverse.ToArray());
        var backOffsets = new Matrix(1, size);
        Products.AddProduct(-1, offsets, back, backOffsets);
        return new ChangeOfVariables(new LinearMap(weights, offsets), new LinearMap(back, backOffsets));
    }
}
