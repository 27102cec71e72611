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
    private readonly ScoreRange[] ranges;
    private readonly double midpoint;
    private readonly Matrix keys;

    public KeyedScores(Sample sample, double[] covariate, ScoreRange[] ranges, double midpoint)
    {
        this.sample = sample;
        this.covariate = covariate;
        this.ranges = ranges;
        this.midpoint = midpoint;
        keys = sample.Scratch.Matrix(1, sample.Items.Columns);
        sample.Analysis.Keys.CopyTo(keys.Row(0));
    }

    public ScoreTable[] Tables(int[] rows, Workspace workspace)
    {
        ILookup<double, int> classes = rows.ToLookup(row => covariate[row]);
        if (classes.Count > MostClasses)
        {
            throw new InputException(
                $"the covariate of a two-way method can have at most {MostClasses} classes. Group its values."
            );
        }
        return [.. classes.Select(members => new ScoreTable(sample.Items, [.. members], keys, midpoint, workspace))];
    }

    public double Draw(TwoWayModel model, int person, int item, RandomStream random)
    {
        double keyed = model.Expected(person, item) + model.ErrorSd(person, item) * random.Normal();
        return ranges[item].ToScore(midpoint + keys.At(0, item) * keyed);
    }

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
        int[] allRows = [.. Enumerable.Range(0, sample.Items.Rows)];
        var table = new ScoreTable(sample.OriginalItems, allRows, keys, midpoint, sample.Scratch);
        return sample.Kept.Copy(RotatedComponents.Of(table.Scores, components, sample.Scratch));
    }

    /// <summary>Auxiliary variables are not used here, so their gaps are only plugged, with their means.</summary>
    public Matrix CopyOfItems()
    {
        Matrix copy = sample.Scratch.Copy(sample.Items);
        foreach (int j in Enumerable.Range(0, copy.Columns).Except(sample.Analysis.ScoredItems))
        {
            for (int i = 0; i < copy.Rows; i++)
            {
                if (double.IsNaN(copy[i, j]))
                {
                    copy[i, j] = sample.Summary.Mean[0, j];
                }
            }
        }
        return copy;
    }
}
