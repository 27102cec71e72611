using System.CommandLine;
using Sim.Cli.Shell;
using Sim.Estimators.Analyses;
using Sim.Models;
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
        Description = "A CSV, TSV or other text table, an Excel workbook, or a Parquet file.",
    };
    private readonly Option<string?> model = Options.Text("--model", "FILE", "A model in lavaan syntax.");
    private readonly Option<string?> scales = Options.Text(
        "--scales",
        "FILE",
        "Scales, one a line, as in X = mean(x1..x7, reverse(x8, 1, 5))."
    );
    private readonly Option<string[]> auxiliary = Options.Repeated(
        "--auxiliary",
        "NAMES",
        "Variables outside the model that stage 1 and imputation also use."
    );
    private readonly Option<string[]> missing = Options.Repeated(
        "--missing",
        "CODE",
        "A value that means missing, such as -99. NA, a full stop and a blank always do."
    );
    private readonly Option<string[]> names = Options.Repeated(
        "--names",
        "NAMES",
        "The columns of a file without a header, as in 'id x1..x8'."
    );
    private readonly Option<string?> decimalMark = Options
        .Text("--decimal", "MARK", "point or comma, where the numbers leave it open.")
        .AcceptOnlyFromAmong("point", "comma");

    public System.CommandLine.Symbol[] Symbols => [data, model, scales, auxiliary, missing, names, decimalMark];

    public bool HasAuxiliary(ParseResult parsed) => NamesOf(parsed, auxiliary).Length > 0;

    /// <param name="parsed">The command line.</param>
    /// <param name="covariate">One more column to read.</param>
    /// <param name="orAllNumbers">Without a model or scales, take every numeric column and do not refuse.</param>
    /// <param name="terminal">For warnings.</param>
    public (DataFile File, Sample Sample) Read(
        ParseResult parsed,
        string? covariate,
        bool orAllNumbers,
        Terminal terminal
    )
    {
        var faults = new Faults();
        ParameterTable? table = faults.Try(() =>
            parsed.GetValue(model) is string path ? ParameterTable.Parse(TextFile.Read(path)) : null
        );
        List<Scale> declared = faults.Try(() =>
            parsed.GetValue(scales) is string path ? ScaleParser.Parse(TextFile.Read(path)) : null
        ) ?? [];
        (string[] helpers, string[] extra) = (NamesOf(parsed, auxiliary), covariate is null ? [] : [covariate]);
        string[] expected =
        [
            .. declared
                .SelectMany(scale => scale.Items)
                .Select(item => item.Name)
                .Union(table?.Observed ?? [])
                .Union(helpers)
                .Union(extra),
        ];
        var options = new DataFileOptions(
            NamesOf(parsed, names) is { Length: > 0 } given ? given : null,
            parsed.List(missing),
            parsed.GetValue(decimalMark) switch
            {
                null => null,
                "comma" => ',',
                _ => '.',
            }
        );
        DataFile file = faults.Try(() =>
            new DataFile(parsed.GetRequiredValue(data), expected, options, terminal.Warn)
        )!;
        faults.ThrowIfAny();
        if (table is null && declared.Count == 0)
        {
            declared = orAllNumbers
                ? [AllNumbers(file, extra, new Place(parsed.GetRequiredValue(data)))]
                : throw new InputException("say what to estimate: give --model, --scales, or both.");
        }
        Array.ForEach(helpers, name => faults.Try(() => file.Names.Find(name, new Place(auxiliary.Name))));
        Array.ForEach(extra, name => faults.Try(() => file.Names.Find(name, new Place("--covariate"))));
        Analysis? ofFile = faults.Try(() =>
            new Analysis([.. file.Names.Distinct()], declared, table, helpers, new FitRules())
        );
        faults.ThrowIfAny();
        var analysis = new Analysis([.. ofFile!.Items.Union(extra)], ofFile.Scales, table, helpers, ofFile.Rules);
        return (file, new Sample(analysis, file.Read(analysis.Columns), null, new Workspace(), new Workspace()));
    }

    private static string[] NamesOf(ParseResult parsed, Option<string[]> option) =>
        [.. (parsed.GetValue(option) ?? []).SelectMany(text => Names.Split(text, new Place(option.Name)))];

    private static Scale AllNumbers(DataFile file, string[] except, Place place) =>
        file.NumericNames().Except(except).ToArray() is { Length: >= 2 and <= Limits.Variables } numeric
            ? new Scale("all", IsMean: false, [.. numeric.Select(name => new ScaleItem(name))], place)
            : throw place.Fault(
                $"imputation needs from 2 to {Limits.Variables} numeric columns. Name the items with --scales."
            );
}
