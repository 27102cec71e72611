using Sim.Estimators.Analyses;
using Sim.Models;
using Sim.Numerics;

namespace Sim.Estimators.Imputation.TwoWay;

/// <summary>Moves between a sample's own scores and the keyed, centred ones that the routine needs.</summary>
internal sealed class KeyedScores
{
    private const int MostClasses = 50;

    private readonly Sample sample;
    private readonly double[] covariate;
    private readonly ScoreRange range;
    private readonly double midpoint;
    private readonly Matrix keys;

    public KeyedScores(Sample sample, double[] covariate, ScoreRange range, double midpoint)
    {
        (this.sample, this.covariate, this.range, this.midpoint, keys) = (
            sample,
            covariate,
            range,
            midpoint,
            sample.Scratch.Matrix(1, sample.Items.Columns)
        );
        sample.Analysis.Keys.CopyTo(keys.Row(0));
    }

    public ScoreTable[] Tables(int[] rows, Workspace workspace) =>
        rows.ToLookup(row => covariate[row]) is { Count: <= MostClasses } classes
            ? [.. classes.Select(own => new ScoreTable(sample.Items, [.. own], keys, midpoint, workspace))]
            : throw new InputException(
                $"the covariate of a two-way method can have at most {MostClasses} classes. Group its values."
            );

    public double Draw(TwoWayModel model, int person, int item, RandomStream random) =>
        range.ToScore(
            midpoint + keys.At(0, item) * (model.Expected(person, item) + model.ErrorSd(item) * random.Normal())
        );

    /// <summary>The classes' completed scores, one class under the other.</summary>
    public Matrix Stacked(ScoreTable[] tables, TwoWayModel[] models, RandomStream random)
    {
        Matrix all = sample.Scratch.Matrix(sample.Items.Rows, sample.Items.Columns);
        int first = 0;
        foreach ((ScoreTable table, TwoWayModel model) in tables.Zip(models))
        {
            table.Scores.CopyTo(all.Slice(first, table.Rows.Length));
            foreach ((int person, int item) in table.Missing)
            {
                all[first + person, item] = (Draw(model, person, item, random) - midpoint) * keys.At(0, item);
            }
            first += table.Rows.Length;
        }
        return all;
    }

    public Matrix OriginalLoadings(int components)
    {
        using Workspace.Mark scope = sample.Scratch.Scope();
        var table = new ScoreTable(
            sample.OriginalItems,
            [.. Enumerable.Range(0, sample.Items.Rows)],
            keys,
            midpoint,
            sample.Scratch
        );
        return sample.Kept.Copy(RotatedComponents.Of(table.Scores, components, sample.Scratch));
    }

    /// <summary>Auxiliary variables take no part here, so their gaps are only plugged, with their means.</summary>
    public Matrix CopyOfItems()
    {
        Matrix copy = sample.Scratch.Copy(sample.Items);
        foreach (int j in Enumerable.Range(0, copy.Columns).Except(sample.Analysis.ScoredItems))
        {
            for (int i = 0; i < copy.Rows; i++)
            {
                copy[i, j] = double.IsNaN(copy[i, j]) ? sample.Summary.Mean[0, j] : copy[i, j];
            }
        }
        return copy;
    }
}
