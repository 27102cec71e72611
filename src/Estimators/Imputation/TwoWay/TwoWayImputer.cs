using Sim.Estimators.Analyses;
using Sim.Estimators.Fits;
using Sim.Numerics;

namespace Sim.Estimators.Imputation.TwoWay;

/// <summary>
/// The two-way methods. Without a source of loadings this is <c>tw-e</c> (Bernaards and Sijtsma, 2000).
/// </summary>
internal sealed class TwoWayImputer(
    ScoreOptions options,
    LoadingSource? source,
    bool byLoadings,
    int components,
    double? midpoint,
    ErrorVariance variance
) : IImputer
{
    public Outcome Impute(Sample sample, int count, RandomStream random, Action<Matrix> completed)
    {
        Workspace workspace = sample.Scratch;
        ScoreRange range = options.CommonRangeOf(sample);
        double centre = midpoint ?? (range.Lowest + range.Highest) / 2;
        var scoring = new KeyedScores(sample, options.CovariateOf(sample), options.RangesOf(sample), centre);
        ScoreTable[] classes = sample.Shared((options, midpoint), () =>
            scoring.Tables([.. Enumerable.Range(0, sample.Items.Rows)], sample.Kept)
        );
        Subsets single = Subsets.Single(sample.Items.Columns, workspace);

        TwoWayModel[] Models(ScoreTable[] tables, Subsets subsets, double scale) =>
            [.. tables.Select(table => new TwoWayModel(table, subsets, variance with { Scale = scale }, workspace))];
        TwoWayModel[] ByLoadings(Matrix loadings) =>
            Models(classes, Subsets.From(loadings, byLoadings, workspace), variance.Scale);

        Matrix BootstrapCompleted()
        {
            int cases = sample.Items.Rows;
            int[] rows = [.. Enumerable.Range(0, cases).Select(_ => random.Below(cases))];
            ScoreTable[] tables = scoring.Tables(rows, workspace);
            return scoring.Stacked(tables, Models(tables, single, 1), random);
        }

        // The preliminary tw-e has no factor on its error variance.
        TwoWayModel[] constant = source switch
        {
            null => Models(classes, single, variance.Scale),
            LoadingSource.Original => ByLoadings(sample.Shared(components, () => scoring.OriginalLoadings(components))),
            _ => Models(classes, single, 1),
        };
        Matrix copy = scoring.CopyOfItems();
        for (int done = 0; done < count; done++)
        {
            using Workspace.Mark scope = workspace.Scope();
            TwoWayModel[] models = constant;
            if (source is LoadingSource.Completed or LoadingSource.Bootstrap)
            {
                Matrix preliminary =
                    source == LoadingSource.Completed
                        ? scoring.Stacked(classes, constant, random)
                        : BootstrapCompleted();
                models = ByLoadings(RotatedComponents.Of(preliminary, components, workspace));
            }
            foreach ((ScoreTable table, TwoWayModel model) in classes.Zip(models))
            {
                foreach ((int person, int item) in table.Missing)
                {
                    copy[table.Rows[person], item] = scoring.Draw(model, person, item, random);
                }
            }
            completed(copy);
        }
        return default;
    }
}
