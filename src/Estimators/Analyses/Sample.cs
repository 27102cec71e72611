using Sim.Estimators.Fits;
using Sim.Estimators.Normal;
using Sim.Models;
using Sim.Models.Data;
using Sim.Numerics;

namespace Sim.Estimators.Analyses;

/// <summary>One data set as the methods see it, with the work that they share.</summary>
/// <param name="analysis">What is to be estimated.</param>
/// <param name="data">The data, with their missing values.</param>
/// <param name="original">The data before deletion, which only a simulation has.</param>
/// <param name="kept">Memory that lasts as long as the sample.</param>
/// <param name="scratch">Memory that lasts for one method.</param>
internal sealed class Sample(Analysis analysis, DataSet data, DataSet? original, Workspace kept, Workspace scratch)
{
    private readonly Dictionary<(Type, object), object> shared = [];
    private Matrix? items;
    private Matrix? originalItems;
    private Matrix? scores;
    private ColumnSummary? summary;
    private MissingPatterns? patterns;
    private IReadOnlyList<UnknownPair>? unknownPairs;

    public Analysis Analysis => analysis;

    public DataSet Data => data;

    public Workspace Kept => kept;

    public Workspace Scratch => scratch;

    /// <summary>Each group's cases as a sample of their own. Without groups a sample is its own.</summary>
    public IReadOnlyList<Sample> Groups => field ??= analysis.IsGrouped && GroupName is null ? Divided() : [this];

    public IReadOnlyList<int> GroupSizes => field ??= [.. Groups.Select(group => group.Data.Rows)];

    /// <summary>Null unless this is one group of a larger sample.</summary>
    public string? GroupName { get; private init; }

    /// <summary>That larger sample, or this one.</summary>
    public Sample Whole
    {
        get => field ?? this;
        private init;
    }

    /// <summary>Hears of chained equations after each sweep: the group, the chain, the sweep and the completed items.</summary>
    public Action<Sample, int, int, Matrix>? OnSweep { get; set; }

    /// <summary>For a resample, the solution of the sample that it was drawn from.</summary>
    public double[]? Start { get; private init; }

    /// <summary>The analysis's items, which no method may change.</summary>
    public Matrix Items => items ??= ItemsOf(data);

    public Matrix OriginalItems => originalItems ??= ItemsOf(Original());

    /// <summary>The scales, each missing where any of its items is.</summary>
    public Matrix Scores => scores ??= analysis.Scoring.Score(Items, fewestAnswers: null, kept);

    public ColumnSummary Summary => summary ??= new ColumnSummary(Items, kept);

    public MissingPatterns Patterns => patterns ??= new MissingPatterns(Items);

    /// <summary>The pairs of items whose covariance the data cannot tell.</summary>
    public IReadOnlyList<UnknownPair> UnknownPairs => unknownPairs ??= Coverage.UnknownPairs(Items);

    /// <summary>
    /// The outcome of a method that needs the covariances of all scored items, and perhaps of the rest.
    /// </summary>
    public Outcome CheckCoverage(bool withAuxiliary)
    {
        if (Groups.Count > 1)
        {
            return Groups.Aggregate(Outcome.Ok, (all, group) =>
                all | group.CheckCoverage(withAuxiliary).In(group.GroupName)
            );
        }
        foreach (UnknownPair pair in UnknownPairs)
        {
            if (withAuxiliary || (analysis.Keys[pair.First] != 0 && analysis.Keys[pair.Second] != 0))
            {
                return pair.AsOutcome(analysis.Items);
            }
        }
        return Outcome.Ok;
    }

    /// <summary>
    /// Computes a result once for all methods. It must not be random, and its matrices must come from
    /// <see cref="Kept"/>.
    /// </summary>
    public T Shared<T>(object key, Func<T> compute)
        where T : notnull
    {
        if (!shared.TryGetValue((typeof(T), key), out object? result))
        {
            result = compute();
            shared[(typeof(T), key)] = result;
        }
        return (T)result;
    }

    /// <summary>The same data for an analysis with other auxiliary variables.</summary>
    public Sample For(Analysis other) =>
        other.Items.SequenceEqual(analysis.Items)
            ? this
            : Shared(string.Join('\n', other.Items), () => new Sample(other, data, original, kept, scratch));

    /// <summary>Some of the cases, in the given memory.</summary>
    public Sample Resampled(ReadOnlySpan<int> rows, double[]? start, Workspace ownKept, Workspace ownScratch)
    {
        DataSet? ofOriginal = original is null ? null : RowsOf(original, rows, ownKept);
        return new Sample(analysis, RowsOf(data, rows, ownKept), ofOriginal, ownKept, ownScratch) { Start = start };
    }

    private static DataSet RowsOf(DataSet source, ReadOnlySpan<int> rows, Workspace workspace)
    {
        Matrix values = workspace.Matrix(rows.Length, source.Values.Columns);
        for (int v = 0; v < values.VectorsPerRow; v++)
        {
            for (int i = 0; i < rows.Length; i++)
            {
                values.VectorAt(i, v) = source.Values.VectorAt(rows[i], v);
            }
        }
        return new DataSet(source.Schema, values);
    }

    private Sample[] Divided()
    {
        CaseGroups groups = data.Schema.Groups ?? throw new InvalidOperationException("The data have no groups.");
        DataSet[] Parts(DataSet all) =>
            [.. CaseGroups.Split(all.Values, groups.Sizes).Select(rows => new DataSet(all.Names, rows))];
        DataSet[]? originals = original is null ? null : Parts(original);
        return
        [
            .. Parts(data)
                .Select(
                    (part, group) =>
                        new Sample(analysis, part, originals?[group], kept, scratch)
                        {
                            GroupName = groups.Names[group],
                            Whole = this,
                        }
                ),
        ];
    }

    private DataSet Original() =>
        original
        ?? throw new InputException(
            "this method needs the data before deletion, which only a simulation has. Choose another method."
        );

    private Matrix ItemsOf(DataSet source)
    {
        int[] columns = analysis.ItemColumns;
        if (columns.Length == source.Schema.Count)
        {
            return source.Values;
        }
        Matrix chosen = kept.Matrix(source.Rows, columns.Length);
        for (int i = 0; i < source.Rows; i++)
        {
            Span<double> from = source.Values.Row(i);
            Span<double> to = chosen.Row(i);
            for (int j = 0; j < columns.Length; j++)
            {
                to[j] = from[columns[j]];
            }
        }
        return chosen;
    }
}
