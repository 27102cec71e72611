using Sim.Models.Data;
using Sim.Models.Input;
using Sim.Numerics;

namespace Sim.Models.Scales;

/// <summary>The linear map from items to the variables of a model. A variable that is itself an item is a scale of one.</summary>
internal sealed class Scoring
{
    private readonly Part[][] parts;
    private readonly bool isIdentity;

    public Scoring(IReadOnlyList<Scale> scales, IReadOnlyList<string> items)
    {
        parts =
        [
            .. scales.Select(scale =>
                scale
                    .Items.Select(item => new Part(
                        items.IndexOf(item.Name),
                        item.Weight * scale.Multiplier,
                        item.Offset,
                        item.Sign
                    ))
                    .ToArray()
            ),
        ];
        (Weights, Offsets) = (new Matrix(items.Count, scales.Count), new Matrix(1, scales.Count));
        for (int s = 0; s < parts.Length; s++)
        {
            foreach (Part part in parts[s])
            {
                Weights[part.Item, s] = part.Weight * part.Sign;
                Offsets[0, s] += part.Weight * part.Offset;
            }
        }
        isIdentity =
            items.Count == scales.Count
            && parts.Index().All(scale => scale.Item is [Part only] && only == new Part(scale.Index, 1, 0, 1));
    }

    /// <summary>A row for each item and a column for each scale.</summary>
    public Matrix Weights { get; }

    public Matrix Offsets { get; }

    /// <summary>
    /// Scores incomplete items. A scale is missing if any of its items is, unless <paramref name="prorate"/>: then
    /// the weighted mean of the answered items stands for the others, and only a scale with no answer is missing.
    /// </summary>
    public Matrix Score(Matrix items, bool prorate, Workspace workspace)
    {
        if (isIdentity)
        {
            return items;
        }
        Matrix scores = workspace.Matrix(items.Rows, parts.Length);
        for (int i = 0; i < items.Rows; i++)
        {
            Span<double> row = items.Row(i);
            for (int s = 0; s < parts.Length; s++)
            {
                double sum = 0,
                    answered = 0,
                    total = 0;
                foreach (ref readonly Part part in parts[s].AsSpan())
                {
                    double value = row[part.Item];
                    total += part.Weight;
                    if (!prorate || !double.IsNaN(value))
                    {
                        (sum, answered) = (
                            sum + part.Weight * (part.Offset + part.Sign * value),
                            answered + part.Weight
                        );
                    }
                }
                scores[i, s] = answered == total ? sum : sum / answered * total;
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
        Matrix scores = workspace.Matrix(items.Rows, parts.Length);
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

    /// <summary>The derivatives of the scales' packed moments (columns) in the items' packed moments (rows).</summary>
    public Matrix PackedWeights()
    {
        int items = Weights.Rows,
            scales = Weights.Columns;
        var packed = new Matrix(Moments.PackedLength(items), Moments.PackedLength(scales));
        for (int i = 0, row = items; i < items; i++)
        {
            Weights.Row(i).CopyTo(packed.Row(i));
            for (int j = i; j < items; j++, row++)
            {
                for (int a = 0, column = scales; a < scales; a++)
                {
                    for (int b = a; b < scales; b++, column++)
                    {
                        packed[row, column] =
                            Weights[i, a] * Weights[j, b] + (i == j ? 0 : Weights[j, a] * Weights[i, b]);
                    }
                }
            }
        }
        return packed;
    }

    private readonly record struct Part(int Item, double Weight, double Offset, double Sign);
}
