using Sim.Models.Data;
using Sim.Models.Input;
using Sim.Numerics;

namespace Sim.Models.Scales;

/// <summary>
/// The linear map from items to the variables of a model. A variable that is itself an item is a scale of one.
/// </summary>
internal sealed class Scoring
{
    private readonly Summand[][] summands;
    private readonly bool isIdentity;

    public Scoring(IReadOnlyList<Scale> scales, IReadOnlyList<string> items)
    {
        summands = [.. scales.Select(scale => SummandsOf(scale, items))];
        Weights = new Matrix(items.Count, scales.Count);
        Offsets = new Matrix(1, scales.Count);
        for (int s = 0; s < summands.Length; s++)
        {
            foreach (Summand summand in summands[s])
            {
                Weights[summand.Item, s] = summand.Weight * summand.Sign;
                Offsets[0, s] += summand.Weight * summand.Offset;
            }
        }
        isIdentity = items.Count == scales.Count && Enumerable.Range(0, scales.Count).All(IsItsOwnItem);
    }

    /// <summary>A row for each item and a column for each scale.</summary>
    public Matrix Weights { get; }

    public Matrix Offsets { get; }

    /// <summary>
    /// Scores incomplete items. A scale is missing if any of its items is, unless it has the
    /// <paramref name="fewestAnswers"/> that are given for it: then their weighted mean stands for the others.
    /// </summary>
    public Matrix Score(Matrix items, int[]? fewestAnswers, Workspace workspace)
    {
        if (isIdentity)
        {
            return items;
        }
        Matrix scores = workspace.Matrix(items.Rows, summands.Length);
        for (int i = 0; i < items.Rows; i++)
        {
            Span<double> row = items.Row(i);
            for (int s = 0; s < summands.Length; s++)
            {
                double sum = 0;
                double answered = 0;
                double total = 0;
                int answers = 0;
                foreach (ref readonly Summand summand in summands[s].AsSpan())
                {
                    double value = row[summand.Item];
                    total += summand.Weight;
                    if (!double.IsNaN(value))
                    {
                        sum += summand.Weight * (summand.Offset + summand.Sign * value);
                        answered += summand.Weight;
                        answers++;
                    }
                }
                double score = answered == total ? sum : sum / answered * total;
                scores[i, s] = answers >= (fewestAnswers?[s] ?? summands[s].Length) ? score : double.NaN;
            }
        }
        return scores;
    }

    /// <summary>The moments of the scales of complete items.</summary>
    public Moments MomentsOf(Matrix items, Workspace workspace)
    {
        if (isIdentity)
        {
            return Moments.Of(items, workspace);
        }
        Matrix scores = workspace.Matrix(items.Rows, summands.Length);
        Products.AddProduct(1, items, Weights, scores);
        Moments moments = Moments.Of(scores, workspace);
        Vectors.AddScaled(moments.Mean, 1, Offsets);
        return moments;
    }

    public Moments Transform(Moments items, Workspace workspace)
    {
        var scales = new Moments(workspace.Copy(Offsets), Products.Sandwich(Weights, items.Covariance, workspace));
        Products.AddProduct(1, items.Mean, Weights, scales.Mean);
        return scales;
    }

    private static Summand[] SummandsOf(Scale scale, IReadOnlyList<string> items)
    {
        double multiplier = scale.Multiplier;
        Summand Of(ScaleItem item) => new(items.IndexOf(item.Name), item.Weight * multiplier, item.Offset, item.Sign);
        return [.. scale.Items.Select(Of)];
    }

    private bool IsItsOwnItem(int scale) =>
        summands[scale] is [Summand only] && only == new Summand(scale, Weight: 1, Offset: 0, Sign: 1);

    private readonly record struct Summand(int Item, double Weight, double Offset, double Sign);
}
