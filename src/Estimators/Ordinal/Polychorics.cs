using Sim.Estimators.Fits;
using Sim.Estimators.Statistics;
using Sim.Models.Data;
using Sim.Models.Sem;
using Sim.Numerics;

namespace Sim.Estimators.Ordinal;

/// <summary>
/// The first two stages of Muthén (1984): each variable's thresholds, or mean and variance, from the cases that have it;
/// then each correlation from the cases that have the pair. The sampling covariance is the sum of the products of the
/// cases' influences.
/// </summary>
internal sealed class Polychorics(ParameterTable table)
{
    private const double NearlyOne = 0.99;

    private readonly IReadOnlyList<string> names = table.Observed;
    private readonly int[] ordered = table.OrderedPositions;
    private readonly int thresholdCount = table.OmitsThresholds
        ? 0
        : table.Ordered.Values.Sum(categories => categories.Length - 1);

    /// <summary>Of complete cases, unless the statistics are of responses already.</summary>
    public IStatistics Of(IStatistics statistics, Workspace workspace)
    {
        if (statistics is not SampleMoments complete)
        {
            return statistics;
        }
        Matrix scores = workspace.Copy(complete.Deviations);
        for (int i = 0; i < scores.Rows; i++)
        {
            Vectors.AddScaled(scores.Vectors(i), 1, complete.Moments.Mean.Vectors(0));
        }
        return Of(scores, workspace);
    }

    /// <param name="scores">The model's variables, with NaN for what is missing.</param>
    /// <param name="workspace">Holds the result.</param>
    public ResponseMoments Of(Matrix scores, Workspace workspace)
    {
        int cases = Enumerable.Range(0, scores.Rows).Count(i => scores.Row(i).ContainsAnyExcept(double.NaN));
        var result = new ResponseMoments(Moments.Zero(names.Count, thresholdCount, workspace), cases, ordered);
        Matrix omega = workspace.Matrix(result.PackedLength, result.PackedLength);

        using Workspace.Mark scope = workspace.Scope();
        var influences = new Influences(result, scores.Rows, workspace);
        List<int> absent = [];
        Margin[] margins = MarginsOf(scores, absent, workspace);
        Outcome outcome = margins
            .Zip(names)
            .Aggregate(Outcome.Ok, (all, each) => all | each.First.Outcome.In(each.Second));
        if (outcome.IsOk)
        {
            foreach (Margin margin in margins)
            {
                margin.Write(result.Moments);
                influences.Set(margin);
            }

            outcome = Correlate(margins, result.Moments, influences, workspace);
        }
        if (outcome.Has(Problems.Singular))
        {
            return result with { Outcome = outcome };
        }
        influences.FillCovariance(omega);
        foreach (
            int row in table.OmitsThresholds
                ? []
                : absent.Select(position => Moments.PackedLength(names.Count) + position)
        )
        {
            omega[row, row] = 1;
        }

        IEnumerable<OrderedMargin> omitted = table.OmitsThresholds ? margins.OfType<OrderedMargin>() : [];
        return result with
        {
            SamplingCovariance = new(omega, Inverse: null),
            OmittedThresholds = [.. omitted.SelectMany(margin => margin.Estimates(cases))],
            AbsentThresholds = absent,
            Outcome = outcome,
        };
    }

    private static Pair PairOf(Margin first, Margin second, Workspace workspace) =>
        (first, second) switch
        {
            (OrderedMargin rows, OrderedMargin columns) => new PolychoricPair(rows, columns, workspace),
            (NumericMargin numbers, OrderedMargin categories) => new PolyserialPair(numbers, categories),
            (OrderedMargin categories, NumericMargin numbers) => new PolyserialPair(numbers, categories),
            _ => new PearsonPair((NumericMargin)first, (NumericMargin)second),
        };

    private Margin[] MarginsOf(Matrix scores, List<int> absent, Workspace workspace)
    {
        Matrix columns = workspace.Matrix(scores.Columns, scores.Rows);
        scores.TransposeTo(columns);
        var margins = new Margin[names.Count];
        int thresholds = 0;
        for (int j = 0; j < margins.Length; j++)
        {
            if (table.Ordered.TryGetValue(names[j], out double[]? categories))
            {
                OrderedMargin Of(double[] own, IEnumerable<int> positions) =>
                    new(columns.Row(j), own, (j, names.Count), table.OmitsThresholds ? [] : [.. positions], workspace);
                OrderedMargin margin = Of(categories, Enumerable.Range(thresholds, categories.Length - 1));
                if (table.DropsEmptyCategories && margin.Present.Length < margin.Count && margin.Present.Length > 1)
                {
                    // A threshold keeps the name of the category below it.
                    int[] kept = [.. margin.Present.SkipLast(1).Select(category => thresholds + category)];
                    absent.AddRange(Enumerable.Range(thresholds, categories.Length - 1).Except(kept));
                    margin = Of(Array.ConvertAll(margin.Present, category => categories[category]), kept);
                }

                margins[j] = margin;
                thresholds += categories.Length - 1;
            }
            else
            {
                margins[j] = new NumericMargin(columns.Row(j), j, names.Count, workspace);
            }
        }
        return margins;
    }

    private Outcome Correlate(Margin[] margins, Moments moments, Influences influences, Workspace workspace)
    {
        Outcome outcome = Outcome.Ok;
        for (int j = 0; j < margins.Length; j++)
        {
            for (int k = j + 1; k < margins.Length; k++)
            {
                using Workspace.Mark scope = workspace.Scope();
                Pair pair = PairOf(margins[j], margins[k], workspace);
                double correlation = pair.Maximum();
                Column influence = influences.On(Moments.PositionOf(j, k, margins.Length));
                if (!pair.TryWriteInfluence(correlation, influence, workspace))
                {
                    return new(
                        Problems.Singular,
                        $"the cases that have both '{names[j]}' and '{names[k]}' do not tell their correlation"
                    );
                }
                moments.Covariance.SetSymmetric(j, k, correlation * margins[j].Sd * margins[k].Sd);
                if (Math.Abs(correlation) > NearlyOne)
                {
                    outcome |= new Outcome(
                        Problems.Improper,
                        $"the correlation of '{names[j]}' and '{names[k]}' is at its bound"
                    );
                }
            }
        }
        return outcome;
    }
}
