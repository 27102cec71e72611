using System.Numerics.Tensors;
using Sim.Generators.Populations;
using Sim.Numerics;

namespace Sim.Generators.Missingness;

/// <summary>A weight for some of a mechanism's items, in the rows where a variable lies in a range.</summary>
/// <param name="Items">Positions among the mechanism's items.</param>
/// <param name="Given">The variable to look at; null for the item itself.</param>
/// <param name="AtLeast">The start of the range.</param>
/// <param name="AtMost">Its end.</param>
/// <param name="Weight">The weight.</param>
internal sealed record WeightRule(int[] Items, int? Given, double AtLeast, double AtMost, double Weight);

/// <summary>
/// Deletes an exact number of values, drawn one by one without replacement with chances proportional to their weights.
/// Those are the values with the smallest Exp(1) / weight (Efraimidis and Spirakis, 2006).
/// </summary>
internal sealed class WeightedMechanism(int[] items, double rate, WeightRule[] rules) : IMechanism
{
    public void Delete(Draw complete, Matrix data, RandomStream random, Workspace workspace)
    {
        Span<double> keys = workspace.Doubles(data.Rows * items.Length);
        Span<double> ranked = workspace.Doubles(keys.Length);
        int count = (int)Math.Round(rate * keys.Length);
        random.FillUniform(keys);
        TensorPrimitives.Log(keys, keys);
        TensorPrimitives.Negate(keys, keys);
        foreach (WeightRule rule in rules.Where(rule => rule.Weight != 1))
        {
            // A table in place of a branch, which random data would mispredict.
            ReadOnlySpan<double> factors = [1, 1 / rule.Weight];
            for (int row = 0; row < data.Rows; row++)
            {
                Span<double> values = complete.Values.Row(row);
                Span<double> rowKeys = keys.Slice(row * items.Length, items.Length);
                foreach (int j in rule.Items)
                {
                    double value = values[rule.Given ?? items[j]];
                    bool isInRange = value >= rule.AtLeast & value <= rule.AtMost;
                    rowKeys[j] *= factors[isInRange ? 1 : 0];
                }
            }
        }
        keys.CopyTo(ranked);
        double largest = count == 0 ? 0 : OrderStatistic.Select(ranked, count - 1);
        for (int at = 0; at < keys.Length; at++)
        {
            if (keys[at] <= largest)
            {
                data[at / items.Length, items[at % items.Length]] = double.NaN;
            }
        }
    }
}
