using Sim.Models.Input;
using Sim.Models.Scales;
using Sim.Numerics;

namespace Sim.Estimators.Analyses;

/// <summary>Names the items of a user's scales that would spoil a result without making a fit fail.</summary>
internal static class ScaleWarnings
{
    /// <summary>A mean correlation nearer to 0 than this shows no direction.</summary>
    private const double Negligible = 0.02;

    /// <param name="sample">The data.</param>
    /// <param name="scores">The range that the user gave for all items, if any.</param>
    /// <param name="deletesCases">Whether a method uses only the complete cases.</param>
    public static IEnumerable<string> Of(Sample sample, (double Lowest, double Highest)? scores, bool deletesCases)
    {
        Scale[] scales = [.. sample.Analysis.Scales.Where(scale => scale.IsDeclared)];
        IEnumerable<ScaleItem> items = sample.Analysis.Scales.SelectMany(scale => scale.Items);
        IEnumerable<string?> warnings =
        [
            .. items.Select(item => OutOfRange(sample, item.Name, item.Range, "reverse")),
            .. items.Select(item => OutOfRange(sample, item.Name, scores, "scores")),
            .. scales.SelectMany(scale => AgainstScale(sample, scale)),
            .. deletesCases ? ConstantWhenComplete(sample) : [],
        ];
        return warnings.OfType<string>().Distinct();
    }

    private static string? OutOfRange(Sample sample, string item, (double Lowest, double Highest)? range, string source)
    {
        if (range is not (double lowest, double highest))
        {
            return null;
        }
        double[] values = sample.Data.Column(item);
        bool IsOutside(double value) => value < lowest || value > highest;
        int first = Array.FindIndex(values, IsOutside);
        if (first < 0)
        {
            return null;
        }
        int number = 1 + (sample.Data.Schema.Groups?.RowOfCase?.IndexOf(first) ?? first);
        return $"'{item}' has scores outside the range {Numbers.Exact(lowest)} to {Numbers.Exact(highest)} given to "
            + $"{source}: {values.Count(IsOutside)} in all, first {Numbers.Exact(values[first])} in case {number}. "
            + "Correct the range or the data, or declare a code with --missing.";
    }

    /// <summary>
    /// Sets aside the item that agrees least with those left, until all of them agree. Correlations with the rest
    /// score would also blame sound items where several others run the wrong way.
    /// </summary>
    private static IEnumerable<string> AgainstScale(Sample sample, Scale scale)
    {
        double[,] correlations = KeyedCorrelations(sample, scale);
        List<int> agreeing = [.. Enumerable.Range(0, scale.Items.Count)];
        double Agreement(int j) =>
            agreeing.Select(k => correlations[j, k]).Where(double.IsFinite).DefaultIfEmpty().Average();

        List<int> contrary = [];
        while (agreeing.Min(Agreement) < -Negligible)
        {
            // Of two that disagree, the later is named.
            int worst = Enumerable.Reverse(agreeing).MinBy(Agreement);
            agreeing.Remove(worst);
            contrary.Add(worst);
        }
        foreach (int j in contrary.Where(j => Agreement(j) < 0).Order())
        {
            ScaleItem item = scale.Items[j];
            string remedy =
                item.Sign < 0
                    ? "The scale reverses it; check whether the data have it reversed already."
                    : $"If it is worded the other way, write reverse({item.Name}, LOWEST, HIGHEST).";
            yield return $"'{item.Name}' runs against the scale {scale.Name}: its mean correlation with the items "
                + $"that agree is {Numbers.Fixed(Agreement(j), 2)}. {remedy}";
        }
    }

    /// <summary>
    /// Pairwise, after reversing. The diagonal is NaN, as is a correlation that the data cannot tell.
    /// </summary>
    private static double[,] KeyedCorrelations(Sample sample, Scale scale)
    {
        double[][] columns = [.. scale.Items.Select(item => sample.Data.Column(item.Name))];
        var correlations = new double[columns.Length, columns.Length];
        for (int j = 0; j < columns.Length; j++)
        {
            correlations[j, j] = double.NaN;
            for (int k = 0; k < j; k++)
            {
                correlations[j, k] = scale.Items[j].Sign * scale.Items[k].Sign * Correlation(columns[j], columns[k]);
                correlations[k, j] = correlations[j, k];
            }
        }
        return correlations;
    }

    /// <summary>Over the cases that have both, by Welford's updates.</summary>
    private static double Correlation(double[] x, double[] y)
    {
        int count = 0;
        double meanX = 0;
        double meanY = 0;
        double squaresX = 0;
        double squaresY = 0;
        double products = 0;
        for (int i = 0; i < x.Length; i++)
        {
            if (double.IsNaN(x[i] + y[i]))
            {
                continue;
            }
            count++;
            double stepX = x[i] - meanX;
            double stepY = y[i] - meanY;
            meanX += stepX / count;
            meanY += stepY / count;
            squaresX += stepX * (x[i] - meanX);
            squaresY += stepY * (y[i] - meanY);
            products += stepX * (y[i] - meanY);
        }
        return count > 2 ? products / Math.Sqrt(squaresX * squaresY) : double.NaN;
    }

    /// <summary><see cref="Diagnosis"/> names the items that are constant in all cases.</summary>
    private static IEnumerable<string> ConstantWhenComplete(Sample sample)
    {
        Matrix items = sample.Items;
        int[] scored = sample.Analysis.ScoredItems;
        int[] complete = [.. Enumerable.Range(0, items.Rows).Where(i => !scored.Any(j => double.IsNaN(items[i, j])))];
        foreach (int j in scored.Where(j => complete.Length > 1 && sample.Summary.Variance[j] > 0))
        {
            double first = items[complete[0], j];
            if (complete.All(i => items[i, j] == first))
            {
                yield return $"'{sample.Analysis.Items[j]}' is constant among the {complete.Length} complete cases "
                    + $"that listwise uses: every value is {Numbers.Exact(first)}. Leave it out, or impute.";
            }
        }
    }
}
