using Sim.Estimators.Normal;
using Sim.Estimators.Scaling;
using Sim.Estimators.Sem;
using Sim.Models.Input;
using Sim.Models.Scales;
using Sim.Models.Sem;
using Sim.Numerics;

namespace Sim.Estimators.Analyses;

/// <summary>How a model is fitted, whatever the method.</summary>
/// <param name="AlignBySum">A factor without a marker is turned so that its loadings sum to a positive number, not so that the first is positive.</param>
/// <param name="StopAbove">A search ends as diverged once a loading or slope is larger than this.</param>
internal sealed record FitRules(bool AlignBySum = false, double StopAbove = double.PositiveInfinity);

/// <summary>What is to be estimated from a data set with given columns: scales, a model, or a model of scales.</summary>
internal sealed class Analysis
{
    private readonly Lazy<SemModel> sem;
    private readonly Lazy<Matrix> packedWeights;

    public Analysis(
        IReadOnlyList<string> columns,
        IReadOnlyList<Scale> scales,
        ParameterTable? model,
        IReadOnlyList<string> auxiliary,
        FitRules rules
    )
    {
        (Columns, Model, Rules) = (columns, model, rules);
        Scales = model is null ? scales : [.. model.Observed.Select(name => ScaleOf(name, scales, model))];
        var faults = new Faults();
        foreach (Scale scale in scales)
        {
            foreach (ScaleItem item in scale.Items)
            {
                faults.Try(() => columns.Find(item.Name, scale.Place, "item"));
            }
        }
        foreach (string name in model?.Observed ?? [])
        {
            faults.Try(() =>
                Names.Find([.. columns, .. scales.Select(scale => scale.Name)], name, model!.PlaceOf(name))
            );
        }
        faults.ThrowIfAny();
        HashSet<string> scored = [.. Scales.SelectMany(scale => scale.Items).Select(item => item.Name)];
        Items = [.. columns.Where(name => scored.Contains(name) || auxiliary.Contains(name))];
        ItemColumns = [.. Items.Select(columns.IndexOf)];
        ScoredItems = [.. Enumerable.Range(0, Items.Count).Where(item => scored.Contains(Items[item]))];
        Keys =
        [
            .. Items.Select(name =>
                Scales.SelectMany(scale => scale.Items).FirstOrDefault(item => item.Name == name)?.Sign ?? 0
            ),
        ];
        Scoring = new Scoring(Scales, Items);
        sem = new(() => Identification.Checked(new SemModel(RequiredModel)));
        packedWeights = new(Scoring.PackedWeights);
    }

    public IReadOnlyList<string> Columns { get; }

    public ParameterTable? Model { get; }

    public ParameterTable RequiredModel =>
        Model
        ?? throw (Scales.Count > 0 ? Scales[0].Place : Place).Fault(
            "this method needs a model. Add one, or use listwise or an imputation method for the statistics of scales."
        );

    /// <summary>Where the analysis is declared, if it has neither scales nor a model to point at.</summary>
    public Place Place { get; init; }

    public FitRules Rules { get; }

    public ScaleRules ScaleRules { get; init; } = new();

    /// <summary>For each item, -1 if the first scale that has it reverses it, 0 if it is auxiliary, and otherwise 1.</summary>
    public double[] Keys { get; }

    /// <summary>The model's observed variables as scales, in its order; without a model, the scales as declared.</summary>
    public IReadOnlyList<Scale> Scales { get; }

    /// <summary>The columns that the scales use and the auxiliary ones, in column order.</summary>
    public IReadOnlyList<string> Items { get; }

    public int[] ItemColumns { get; }

    /// <summary>The positions of the items that are not auxiliary.</summary>
    public int[] ScoredItems { get; }

    public Scoring Scoring { get; }

    public Matrix PackedWeights => packedWeights.Value;

    public SemModel Sem => sem.Value;

    public ICompleteAnalysis OfCompleteData(Information information) =>
        Model is null && Scales.Count > 0 ? new ScaleAnalysis(this) : new SemAnalysis(this, information);

    private static Scale ScaleOf(string name, IReadOnlyList<Scale> scales, ParameterTable model) =>
        scales.FirstOrDefault(scale => scale.Name == name)
        ?? new Scale(name, IsMean: false, [new ScaleItem(name)], model.PlaceOf(name));
}
