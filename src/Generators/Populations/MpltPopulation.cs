using System.Numerics.Tensors;
using System.Runtime.Intrinsics;
using Sim.Models.Data;
using Sim.Numerics;

namespace Sim.Generators.Populations;

/// <summary>
/// The multidimensional polytomous latent trait model (Kelderman and Rijkes, 1994) as van Ginkel, van der Ark and
/// Sijtsma (2007) use it. The classes take equal shares of the rows, in order, and differ in the means of the traits.
/// </summary>
internal sealed class MpltPopulation : IPopulation
{
    private readonly MpltItem[] items;
    private readonly NormalPopulation traits;
    private readonly double[] classMeans;
    private readonly MpltMoments exact;

    /// <summary>Row q holds the slopes of the items of trait q.</summary>
    private readonly Matrix slopes;

    /// <summary>Row x - 1 holds each item's x B psi_x.</summary>
    private readonly Matrix offsets;

    /// <param name="variables">The items, and perhaps one more for the class.</param>
    /// <param name="items">All with the same number of scores.</param>
    /// <param name="traits">The traits within a class, standardized.</param>
    /// <param name="classMeans">The mean of every trait in each class.</param>
    public MpltPopulation(
        IReadOnlyList<string> variables,
        MpltItem[] items,
        NormalPopulation traits,
        double[] classMeans
    )
    {
        Variables = variables;
        this.items = items;
        this.traits = traits;
        this.classMeans = classMeans;
        exact = new MpltMoments(items, traits.Correlations, classMeans);
        Moments = exact.WithClass.Select([.. Enumerable.Range(0, variables.Count)]);
        slopes = new Matrix(traits.Variables.Count, variables.Count);
        offsets = new Matrix(items[0].Thresholds.Length, variables.Count);
        foreach ((int j, MpltItem item) in items.Index())
        {
            slopes[item.Trait, j] = item.Slope;
            for (int x = 1; x <= offsets.Rows; x++)
            {
                offsets[x - 1, j] = x * item.Slope * item.Thresholds[x - 1];
            }
        }
    }

    public IReadOnlyList<string> Variables { get; }

    public Moments Moments { get; }

    public double LargestCovariance(int first, bool firstReversed, int second, bool secondReversed) =>
        Math.Max(first, second) < items.Length
            ? Comonotone.Covariance(exact.Passing[first], firstReversed, exact.Passing[second], secondReversed)
            : double.NaN;

    public (int Lowest, int Highest)? CategoriesOf(int variable) =>
        variable < items.Length ? (0, offsets.Rows) : (1, classMeans.Length);

    public Draw Draw(int cases, RandomStream random, Workspace workspace)
    {
        Matrix values = workspace.Matrix(cases, Variables.Count);
        int ClassOf(int row) => (int)(((row + 1L) * classMeans.Length - 1) / cases);
        using (workspace.Scope())
        {
            Matrix theta = traits.Draw(cases, random, workspace).Values;
            Matrix uniforms = workspace.Matrix(1, Variables.Count);
            for (int i = 0; i < cases; i++)
            {
                TensorPrimitives.Add(theta.Row(i), classMeans[ClassOf(i)], theta.Row(i));
            }
            Products.AddProduct(1, theta, slopes, values);
            Span<Lanes> totals = workspace.Span<Lanes>(offsets.Rows + 1);
            for (int i = 0; i < cases; i++)
            {
                random.FillUniform(uniforms.Row(0)[..items.Length]);
                for (int v = 0; v < values.VectorsPerRow; v++)
                {
                    values.VectorAt(i, v) = Score(values.VectorAt(i, v), v, uniforms.VectorAt(0, v), totals);
                }
                values.Row(i)[items.Length..].Fill(ClassOf(i) + 1);
            }
        }
        return Populations.Draw.Standardized(values, Moments, workspace);
    }

    /// <summary>Inverts the distribution function of eight items at once.</summary>
    private Lanes Score(Lanes scaledTrait, int vector, Lanes uniform, Span<Lanes> totals)
    {
        // The logs of the unscaled chances, and then their running totals.
        totals[0] = Lanes.Zero;
        Lanes largest = Lanes.Zero;
        for (int x = 1; x < totals.Length; x++)
        {
            Lanes log = scaledTrait * x - offsets.VectorAt(x - 1, vector);
            totals[x] = log;
            largest = Vector512.MaxNative(largest, log);
        }
        Lanes sum = Lanes.Zero;
        foreach (ref Lanes total in totals)
        {
            sum += Vectors.ExpOfNegative(total - largest);
            total = sum;
        }
        Lanes score = Lanes.Zero;
        foreach (Lanes total in totals[..^1])
        {
            score += Lanes.One & Vector512.LessThan(total, uniform * sum);
        }
        return score;
    }
}
