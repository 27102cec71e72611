using System.CommandLine;
using Sim.Cli.Shell;
using Sim.Estimators.Analyses;
using Sim.Models;
using Sim.Models.Data;
using Sim.Models.Files;
using Sim.Models.Input;
using Sim.Models.Scales;
using Sim.Models.Sem;
using Sim.Numerics;

namespace Sim.Cli.Commands;

/// <summary>The options that name a user's data and what to estimate from them.</summary>
internal sealed class DataOptions
{
    private readonly Argument<string> data = new("DATA")
    {
        Description = "A CSV, TSV or other text table, an Excel workbook, an SPSS file or a Parquet file.",
    };
    private readonly Option<string?> scales = Options.Text(
        "--scales",
        "FILE",
        "Scales, one a line, as in X = mean(x1..x7, reverse(x8, 1, 5))."
    );
    private readonly Option<string[]> auxiliary = Options.Repeated(
        "--auxiliary",
        "NAMES",
        "Variables outside the model that fiml-aux, pim, stage 1 and imputation also use."
    );
    private readonly DataFileFlags fileFlags = new();
    private readonly Option<int?> workers = Options.Workers();

    /// <summary>Takes the place of the argument, in a command that does not always read data.</summary>
    public Option<string?> DataFlag { get; } =
        Options.Text("--data", "FILE", "Estimate the population and the missingness from these data, assuming MAR.");

    public ModelOptions Models { get; } = new();

    public GroupOptions Groups { get; } = new();

    public OrderedOption Ordered { get; } = new();

    public System.CommandLine.Symbol[] Symbols =>
        [data, Models.Models, scales, Groups.Column, Ordered.Option, auxiliary, .. fileFlags.Symbols, workers];

    /// <summary>Those from which a study is written.</summary>
    public System.CommandLine.Symbol[] SymbolsOfStudy =>
        [DataFlag, Models.Models, .. Models.OfDefaults, scales, Ordered.Option, auxiliary, .. fileFlags.Symbols];

    /// <summary>The variables that an option names, with its ranges written out.</summary>
    public static string[] NamesOf(ParseResult parsed, Option<string[]> option)
    {
        string[] texts = parsed.GetValue(option) ?? [];
        return [.. texts.SelectMany(text => Names.Split(Accents.Composed(text), new Place(option.Name)))];
    }

    /// <summary>The files that are read.</summary>
    public IEnumerable<string> Paths(ParseResult parsed) =>
        new[] { parsed.GetValue(data), parsed.GetValue(scales) }.OfType<string>().Concat(Models.Paths(parsed));

    public SourceText? ScalesText(ParseResult parsed, Action<string> warn) =>
        parsed.GetValue(scales) is string path ? TextFile.ReadSyntax(path, warn) : null;

    public bool HasAuxiliary(ParseResult parsed) => NamesOf(parsed, auxiliary).Length > 0;

    /// <param name="parsed">The command line.</param>
    /// <param name="further">More columns to read, each with the place that names it.</param>
    /// <param name="reporting">What is asked of the methods.</param>
    /// <param name="orAllNumbers">Without a model or scales, take every numeric column and do not refuse.</param>
    /// <param name="readsText">Whether columns of text outside the model and the scales are nominal variables.</param>
    /// <param name="progress">Hears of long work on the sample.</param>
    /// <param name="terminal">For warnings.</param>
    public (DataFile File, Sample Sample) Read(
        ParseResult parsed,
        IReadOnlyList<(string Name, Place Place)> further,
        Reporting reporting,
        bool orAllNumbers,
        bool readsText,
        FitProgress progress,
        Terminal terminal
    )
    {
        void Warn(string warning) => terminal.WarnOfEach([warning]);

        var faults = new Faults();
        (string? Name, ParameterTable Table)[] models = faults.Try(() => Models.Read(parsed, Warn)) ?? [];
        List<Scale> declared = faults.Try(() => ReadScales(parsed, Warn)) ?? [];
        string[] auxiliaries = NamesOf(parsed, auxiliary);
        string? groupColumn = Groups.ColumnName(parsed);
        string[] others = [.. further.Select(each => each.Name).Append(groupColumn).OfType<string>()];
        IEnumerable<string> items = declared.SelectMany(scale => scale.Items).Select(item => item.Name);
        string[] expected =
        [
            .. items.Union(models.SelectMany(model => model.Table.Measured)).Union(auxiliaries).Union(others),
        ];
        DataFileOptions options = fileFlags.Read(parsed);
        string path = parsed.GetValue(DataFlag) ?? parsed.GetRequiredValue(data);
        DataFile file = faults.Try(() => new DataFile(path, expected, options, Warn))!;
        faults.ThrowIfAny();

        bool takesAll = models.Length == 0 && declared.Count == 0;
        IEnumerable<string> mayBeText = takesAll
            ? file.Names
            : auxiliaries
                .Concat(further.Select(each => each.Name))
                .Except(items)
                .Except(models.SelectMany(model => model.Table.Measured));
        var types = new VariableTypes
        {
            Ordered = Ordered.Read(parsed, file),
            Nominal = TextColumns.Among(readsText ? mayBeText.Where(name => name != groupColumn) : [], file),
        };
        models = [.. models.Select(model => (model.Name, OrderedVariables.In(model.Table, types.Ordered)))];
        CaseGroups? groups = Groups.Read(parsed, file, Warn);
        models = groups is null ? models : Groups.InGroups(parsed, models, groups);
        NamedModels? named = Models.Named(parsed, models);
        ParameterTable? table = models.Length > 0 ? models[0].Table : null;
        if (takesAll)
        {
            if (!orAllNumbers)
            {
                throw new InputException("say what to estimate: give --model, --scales, or both.");
            }
            declared = [AllNumbers(file, types, others, new Place(path))];
        }
        Analysis analysis = AnalysisOf(file, table, declared, auxiliaries, further) with
        {
            Named = named,
            Reporting = reporting,
            IsGrouped = groups is not null,
            Types = types,
        };
        analysis.CheckOrdered(Ordered.Place, others);
        if (groupColumn is not null && analysis.Columns.Contains(groupColumn))
        {
            throw new Place(Groups.Column.Name).Fault(
                $"'{groupColumn}' is constant within its groups. Leave it out of the analysis."
            );
        }
        DataSet cases = file.Read(analysis.Columns, types.Nominal);
        var cores = new Cores(parsed.GetValue(workers) ?? Environment.ProcessorCount);
        var scratch = new Workspace { Cores = cores, OnProgress = progress.Report };
        return (
            file,
            new Sample(
                analysis,
                groups is null ? cases : GroupColumn.Sorted(cases, groups),
                null,
                new Workspace(),
                scratch
            )
        );
    }

    private static Scale AllNumbers(DataFile file, VariableTypes types, string[] except, Place place)
    {
        string[] numeric = [.. file.NumericNames().Union(types.Nominal.Keys).Except(except)];
        if (numeric.Length is < 2 or > Limits.Variables)
        {
            throw place.Fault(
                $"imputation needs from 2 to {Limits.Variables} numeric columns. Name the items with --scales."
            );
        }
        return Scale.Gathering(numeric, place);
    }

    private List<Scale> ReadScales(ParseResult parsed, Action<string> warn) =>
        ScalesText(parsed, warn) is SourceText text ? ScaleParser.Parse(text) : [];

    /// <summary>Checks every name against the file, then keeps only the columns that are used.</summary>
    private Analysis AnalysisOf(
        DataFile file,
        ParameterTable? table,
        List<Scale> declared,
        string[] auxiliaries,
        IReadOnlyList<(string Name, Place Place)> further
    )
    {
        var faults = new Faults();
        foreach (string name in auxiliaries)
        {
            faults.Try(() => file.Names.Find(name, new Place(auxiliary.Name)));
        }
        foreach ((string name, Place place) in further)
        {
            faults.Try(() => file.Names.Find(name, place));
        }
        string[] columns = [.. file.Names.Distinct()];
        Analysis ofFile = faults.Try(() => new Analysis(columns, declared, table, auxiliaries, new FitRules()))!;
        faults.ThrowIfAny();
        Scale[] used = [.. declared.Where(scale => table?.Measured.Contains(scale.Name) != false)];
        return new Analysis(
            [.. ofFile.Items.Union(further.Select(each => each.Name))],
            used,
            table,
            auxiliaries,
            ofFile.Rules
        );
    }
}
