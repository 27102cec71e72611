using System.Runtime.CompilerServices;
using Sim.Models.Data;
using Sim.Models.Input;
using Sim.Numerics;

namespace Sim.Models.Scales;

/// <summary>
/// The map from items to the variables of a model. A variable that is itself an item is a scale of one. The map is
/// linear, but for products of scales.
/// </summary>
internal sealed class Scoring
{
    /// <summary>For each variable one sum, or two that are multiplied.</summary>
    private readonly Sum[][] sums;

    private readonly bool isIdentity;

    public Scoring(IReadOnlyList<Scale> scales, IReadOnlyList<string> items)
    {
        string[] names = [.. scales.Select(scale => scale.Name)];
        Sum[] SumsOf(Scale scale, int position)
        {
            Sum OfPart(Scale part) =>
                new(SummandsOf(part, items), names.Contains(part.Name) ? names.IndexOf(part.Name) : position);
            return scale.Parts is (Scale first, Scale second)
                ? [OfPart(first), OfPart(second)]
                : [new Sum(SummandsOf(scale, items), position)];
        }
        sums = [.. scales.Select(SumsOf)];
        HasProducts = sums.Any(each => each.Length > 1);
        Weights = new Matrix(items.Count, scales.Count);
        Offsets = new Matrix(1, scales.Count);
        for (int s = 0; s < sums.Length; s++)
        {
            foreach (Summand summand in sums[s] is [Sum only] ? only.Summands : [])
            {
                Weights[summand.Item, s] = summand.Weight * summand.Sign;
                Offsets[0, s] += summand.Weight * summand.Offset;
            }
        }
        isIdentity = items.Count == scales.Count && Enumerable.Range(0, scales.Count).All(IsItsOwnItem);
    }

    /// <summary>Then <see cref="Weights"/> and <see cref="Transform"/> give 0 for those variables.</summary>
    public bool HasProducts { get; }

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
        Matrix scores = workspace.Matrix(items.Rows, sums.Length);
        for (int s = 0; s < sums.Length; s++)
        {
            Sum first = sums[s][0];
            Sum? second = sums[s].Length > 1 ? sums[s][1] : null;
            for (int i = 0; i < items.Rows; i++)
            {
                double score = first.Of(items.Row(i), fewestAnswers);
                scores[i, s] = second is null ? score : score * second.Of(items.Row(i), fewestAnswers);
            }
        }
        return scores;
    }

    /// <summary>The scales of complete items, less <see cref="Offsets"/>.</summary>
    public Matrix WithoutOffsets(Matrix items, Workspace workspace)
    {
        if (isIdentity)
        {
            return items;
        }
        if (HasProducts)
        {
            Matrix whole = Score(items, fewestAnswers: null, workspace);
            for (int i = 0; i < whole.Rows; i++)
            {
                Vectors.AddScaled(whole.Vectors(i), -1, Offsets.Vectors(0));
            }
            return whole;
        }
        Matrix scores = workspace.Matrix(items.Rows, sums.Length);
        Products.AddProduct(1, items, Weights, scores);
        return scores;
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
        sums[scale] is [{ Summands: [Summand only] }] && only == new Summand(scale, Weight: 1, Offset: 0, Sign: 1);

    private readonly record struct Summand(int Item, double Weight, double Offset, double Sign);

    /// <summary>A scale's summands, and the variable whose least number of answers applies to them.</summary>
    private sealed record Sum(Summand[] Summands, int Position)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public double Of(ReadOnlySpan<double> row, int[]? fewestAnswers)
        {
            double sum = 0;
            double answered = 0;
            double total = 0;
            int answers = 0;
            foreach (ref readonly Summand summand in Summands.AsSpan())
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
            int fewest = Math.Min(fewestAnswers?[Position] ?? int.MaxValue, Summands.Length);
            return answers >= fewest ? score : double.NaN;
        }
    }
}
