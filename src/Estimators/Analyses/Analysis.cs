using Sim.Models;
using Sim.Models.Data;
using Sim.Models.Input;
using Sim.Models.Scales;
using Sim.Models.Sem;

namespace Sim.Estimators.Analyses;

/// <summary>
/// What is to be estimated from a data set with given columns: scales, a model, or a model of scales.
/// </summary>
internal sealed record Analysis
{
    private readonly Lazy<SemModel> sem;
    private readonly Lazy<ModelShape> shape;
    private readonly IReadOnlyList<Scale> declared;
    private readonly IReadOnlyList<string> auxiliary;

    public Analysis(
        IReadOnlyList<string> columns,
        IReadOnlyList<Scale> scales,
        ParameterTable? model,
        IReadOnlyList<string> auxiliary,
        FitRules rules
    )
    {
        CheckNames(columns, scales, model);
        declared = scales;
        this.auxiliary = auxiliary;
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
        shape = new(() => new SemModel(RequiredModel.WithResponses()).Shape);
    }

    public IReadOnlyList<string> Columns { get; }

    /// <summary>Of several models, the first.</summary>
    public ParameterTable? Model { get; }

    /// <summary>Whether the groups of the data are told apart. Any model then has its <c>Grouping</c>.</summary>
    public bool IsGrouped { get; init; }

    public VariableTypes Types { get; init; } = new();

    /// <summary>Whether the model has ordered variables of its own.</summary>
    public bool HasOrdered => Model?.Ordered.Count > 0;

    /// <summary>Null unless the models have names.</summary>
    public NamedModels? Named { get; init; }

    /// <summary>Every model: the one, or the named ones.</summary>
    public IEnumerable<ParameterTable> Models =>
        Named?.Models.Select(each => each.Table) ?? (Model is null ? [] : [Model]);

    public ParameterTable RequiredModel => Model ?? throw ModelNeeded();

    /// <summary>Where the analysis is declared, if it has neither scales nor a model to point at.</summary>
    public Place Place { get; init; }

    public FitRules Rules { get; }

    public ScaleRules ScaleRules { get; init; } = new();

    public Reporting Reporting { get; init; } = new();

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
    public ModelShape Shape => shape.Value;

    /// <summary>The analysis of one of the named models.</summary>
    public Analysis Of(NamedModel model) =>
        With(model.Table, auxiliary) with
        {
            Named = null,
            Reporting = Reporting.Of(model.Name),
        };

    /// <summary>For a method whose fits must carry their parameters.</summary>
    public Analysis KeepingParameters() => this with { Reporting = Reporting with { KeepsParameters = true } };

    public Analysis WithAuxiliary(IReadOnlyList<string> names) => With(Model, names);

    /// <summary>
    /// The analysis of the latent responses behind its ordered variables, for a method that needs some.
    /// </summary>
    public Analysis OfResponses(string method) =>
        HasOrdered
            ? With(RequiredModel.WithResponses(), auxiliary)
            : throw RequiredModel.Syntax.Place.Fault(
                $"{method} needs ordered variables. Name them in --ordered or 'ordered', or use mlmv."
            );

    public Analysis DroppingEmptyCategories() => With(RequiredModel with { DropsEmptyCategories = true }, auxiliary);

    public Analysis WithoutThresholds() => With(RequiredModel with { OmitsThresholds = true }, auxiliary);

    /// <summary>Refuses an ordered variable that plays no part, or whose name is a scale's too.</summary>
    /// <param name="place">What declares them.</param>
    /// <param name="further">Variables that a method reads for itself.</param>
    public void CheckOrdered(Place place, IEnumerable<string> further)
    {
        IEnumerable<string> read = Items
            .Concat(further)
            .Except(declared.Where(scale => scale.IsDeclared).Select(scale => scale.Name));
        if (Types.Ordered.Keys.Except(read).FirstOrDefault() is string idle)
        {
            throw place.Fault(
                $"'{idle}' is no column of the model, of its scales or of the auxiliary variables. Leave it out."
            );
        }
    }

    public void RefuseGroups(string method)
    {
        if (IsGrouped)
        {
            Place place = Model?.Syntax.Place ?? (Scales.Count > 0 ? Scales[0].Place : Place);
            throw place.Fault(
                $"{method} cannot go with groups. Use a method for a linear model, or one group's cases alone."
            );
        }
    }

    /// <summary>For what works on the items' means and covariances, which do not give those of a product.</summary>
    public void RefuseProducts(string method)
    {
        if (Scales.FirstOrDefault(scale => scale.Parts is not null) is Scale product)
        {
            throw product.Place.Fault(
                $"{method} cannot take the product '{product.Name}'. Add it to the data as a column, or choose another method."
            );
        }
    }

    private static void CheckNames(IReadOnlyList<string> columns, IReadOnlyList<Scale> scales, ParameterTable? model)
    {
        var faults = new Faults();
        faults.Try(() => model?.CheckGroups());
        foreach (Scale scale in scales)
        {
            foreach (ScaleItem item in scale.Items)
            {
                faults.Try(() => columns.Find(item.Name, scale.Place, "item"));
            }
        }
        string[] known = [.. columns, .. scales.Select(scale => scale.Name)];
        foreach (string name in model?.Measured ?? [])
        {
            faults.Try(() => known.Find(name, model!.PlaceOf(name)));
        }
        faults.ThrowIfAny();
    }

    private static Scale ScaleOf(string name, IReadOnlyList<Scale> scales, ParameterTable model)
    {
        if (name.Split(':') is [string first, string second])
        {
            return Scale.Product(ScaleOf(first, scales, model), ScaleOf(second, scales, model), model.PlaceOf(name));
        }
        return scales.FirstOrDefault(scale => scale.Name == name)
            ?? new Scale(name, IsMean: false, [new ScaleItem(name)], model.PlaceOf(name));
    }

    private Analysis With(ParameterTable? model, IReadOnlyList<string> names) =>
        new(Columns, declared, model, names, Rules)
        {
            Place = Place,
            ScaleRules = ScaleRules,
            Reporting = Reporting,
            Named = Named,
            IsGrouped = IsGrouped,
            Types = Types,
        };

    private InputException ModelNeeded()
    {
        Place place = Scales.Count > 0 ? Scales[0].Place : Place;
        return place.Fault(
            "this method needs a model. Add one, or use listwise or an imputation method for the statistics of scales."
        );
    }
}
