using Sim.Models;
using Sim.Models.Input;
using Sim.Models.Scales;
using Sim.Models.Sem;
using Sim.Models.Syntax;

namespace Sim.Estimators.Analyses;

/// <summary>
/// What is to be estimated from a data set with given columns: scales, a model, or a model of scales.
/// </summary>
internal sealed class Analysis
{
    private readonly Lazy<SemModel> sem;

    public Analysis(
        IReadOnlyList<string> columns,
        IReadOnlyList<Scale> scales,
        ParameterTable? model,
        IReadOnlyList<string> auxiliary,
        FitRules rules
    )
    {
        CheckNames(columns, scales, model);
        Columns = columns;
        Model = model;
        Rules = rules;
        Scales = model is null ? scales : [.. model.Observed.Select(name => ScaleOf(name, scales, model))];
        Dictionary<string, double> signs = Scales
            .SelectMany(scale => scale.Items)
            .DistinctBy(item => item.Name)
            .ToDictionary(item => item.Name, item => item.Sign);
        Items = [.. columns.Where(name => signs.ContainsKey(name) || auxiliary.Contains(name))];
        ItemColumns = [.. Items.Select(columns.IndexOf)];
        ScoredItems = [.. Enumerable.Range(0, Items.Count).Where(item => signs.ContainsKey(Items[item]))];
        Keys = [.. Items.Select(name => signs.GetValueOrDefault(name))];
        Scoring = new Scoring(Scales, Items);
        sem = new(() => Identification.Checked(new SemModel(RequiredModel)));
    }

    public IReadOnlyList<string> Columns { get; }

    public ParameterTable? Model { get; }

    public ParameterTable RequiredModel => Model ?? throw ModelNeeded();

    /// <summary>Where the analysis is declared, if it has neither scales nor a model to point at.</summary>
    public Place Place { get; init; }

    public FitRules Rules { get; }

    public ScaleRules ScaleRules { get; init; } = new();

    /// <summary>Whether anybody will read a term. A test or derived term that nobody reads is not computed.</summary>
    public Func<Term, bool> IsWanted { get; init; } = _ => true;

    /// <summary>For each item: -1 if the first scale that has it reverses it, 0 if it is auxiliary, else 1.</summary>
    public double[] Keys { get; }

    /// <summary>The model's observed variables as scales, in its order; without a model, those declared.</summary>
    public IReadOnlyList<Scale> Scales { get; }

    /// <summary>The columns that the scales use and the auxiliary ones, in column order.</summary>
    public IReadOnlyList<string> Items { get; }

    public int[] ItemColumns { get; }

    /// <summary>The positions of the items that are not auxiliary.</summary>
    public int[] ScoredItems { get; }

    public Scoring Scoring { get; }

    public SemModel Sem => sem.Value;

    /// <summary>Known also for a model that is not identified.</summary>
    public ModelShape Shape => field ??= new SemModel(RequiredModel).Shape;

    private static void CheckNames(IReadOnlyList<string> columns, IReadOnlyList<Scale> scales, ParameterTable? model)
    {
        var faults = new Faults();
        foreach (Scale scale in scales)
        {
            foreach (ScaleItem item in scale.Items)
            {
                faults.Try(() => columns.Find(item.Name, scale.Place, "item"));
            }
        }
        string[] known = [.. columns, .. scales.Select(scale => scale.Name)];
        foreach (string name in model?.Observed ?? [])
        {
            faults.Try(() => known.Find(name, model!.PlaceOf(name)));
        }
        faults.ThrowIfAny();
    }

    private static Scale ScaleOf(string name, IReadOnlyList<Scale> scales, ParameterTable model) =>
        scales.FirstOrDefault(scale => scale.Name == name)
        ?? new Scale(name, IsMean: false, [new ScaleItem(name)], model.PlaceOf(name));

    private InputException ModelNeeded()
    {
        Place place = Scales.Count > 0 ? Scales[0].Place : Place;
        return place.Fault(
            "this method needs a model. Add one, or use listwise or an imputation method for the statistics of scales."
        );
    }
}
