using Sim.Estimators.Analyses;
using Sim.Estimators.Fits;
using Sim.Models.Input;
using Sim.Models.Scales;
using Sim.Models.Sem;
using Sim.Models.Syntax;
using Sim.Numerics;
using Sim.Simulation.Conditions;
using Sim.Simulation.Kinds;
using Sim.Simulation.Yaml;

namespace Sim.Simulation.Drafting;

/// <summary>A study of data like a user's: their population, their missingness and their analysis.</summary>
internal sealed class StudyDraft
{
    private const int MostTargets = 6;
    private const int FewCases = 50;

    /// <summary>In standard errors.</summary>
    private const double LargestShift = 0.5;

    private readonly Analysis analysis;
    private readonly MissingnessDraft missingness;
    private readonly string? shifted;

    /// <param name="sample">The data and the analysis.</param>
    /// <param name="place">The data's file.</param>
    public StudyDraft(Sample sample, Place place)
    {
        analysis = sample.Analysis;
        if (analysis.RequiredModel.Interactions.FirstOrDefault() is Parameter interaction)
        {
            throw interaction.Place.Fault(
                "a latent interaction has no true values in resampled data. Fit it with 'sim fit', and write its estimates into a 'model' population."
            );
        }

        Targets = TargetsOf(analysis.HasOrdered ? analysis.OfResponses("wlsmv").Sem : analysis.Sem);
        Cases = CompletedCases.Of(sample, place);
        missingness = MissingnessDraft.Of(new DataGaps(Cases));
        shifted = HasGaps && !analysis.HasOrdered ? ShiftedTarget(sample, place) : null;
    }

    public CompletedCases Cases { get; }

    public bool HasGaps => missingness.Lines.Count > 0;

    /// <summary>The terms that are usually of interest.</summary>
    public IReadOnlyList<Term> Targets { get; }

    /// <summary>Where the study is less like the data than it seems.</summary>
    public IEnumerable<string> Warnings
    {
        get
        {
            if (Cases.Observed.Rows < FewCases)
            {
                yield return $"{Cases.Observed.Rows} cases say little of their population or of why values are missing. Take the results as rough.";
            }

            if (shifted is not null)
            {
                yield return shifted;
            }

            if (missingness.IsWeakened)
            {
                yield return "missingness depends on its causes more strongly in the data than the study's patterns can, so do not trust what it says of listwise deletion.";
            }

            if (HasGaps && analysis.Scoring.HasProducts)
            {
                yield return "the population is imputed without the model's product, so its interaction is weaker than that of the data.";
            }
        }
    }

    /// <param name="dataName">The name of the user's file.</param>
    /// <param name="populationFile">Where <see cref="CompletedCases.Completed"/> is kept.</param>
    /// <param name="model">The model's text.</param>
    /// <param name="scales">The scales' text, if there are any.</param>
    public string Text(string dataName, string populationFile, SourceText model, SourceText? scales)
    {
        int cases = Cases.Observed.Rows;
        ModelDefaults defaults = analysis.RequiredModel.Defaults;
        string[] ordered = [.. Cases.Observed.Names.Where(analysis.Types.Ordered.ContainsKey)];
        IEnumerable<string> lines =
        [
            $"title: {YamlWords.Text($"Data like {dataName}")}",
            .. DescriptionLines(),
            "seed: 1",
            $"replications: {(analysis.HasOrdered ? 200 : 500)}",
            "",
            "factors:",
            $"  n: [{(cases + 1) / 2}, {cases}, {2 * cases}] # the data have {cases} cases",
            "",
            "# True values are the model's fit to these rows, so they are near the data's own estimates.",
            $"population: {{ kind: data, file: {YamlWords.Text(populationFile)}, n: $n }}",
            "",
            .. scales is SourceText text ? UsedScales(text) : [],
            .. YamlWords.Block("model", model.Text.Split('\n')),
            .. If(
                defaults.Convention != Convention.Sem,
                $"defaults: {defaults.Convention.ToString().ToLowerInvariant()}"
            ),
            .. If(defaults.StdLv, "std_lv: true"),
            .. If(ordered.Length > 0, $"ordered: {YamlWords.List(ordered)}"),
            "",
            .. If(HasGaps, "# 'original' sees the data before deletion, and is the best that a method can do."),
            "methods:",
            .. MethodsDraft.Of(analysis, HasGaps, Cases.HasCompleteCases).Select(method => $"  - {method}"),
            "",
            .. TableLines(),
            .. If(
                HasGaps,
                ["", "# The data's own gaps. They depend only on observed values, which assumes MAR.", "missingness:"]
            ),
            .. missingness.Lines.Select(line => "  " + line),
            "",
        ];
        return string.Join('\n', lines);
    }

    private static string[] If(bool holds, params string[] lines) => holds ? lines : [];

    private static Term[] TargetsOf(SemModel model)
    {
        static int RankOf(Term term) =>
            term.Kind switch
            {
                TermKind.Named => 0,
                TermKind.Regression => 1,
                TermKind.Covariance when !term.IsVariance => 2,
                TermKind.Loading => 3,
                _ => 4,
            };
        Term[] free =
        [
            .. model.Outputs.Where(output => output.Gradient.Length > 0).Select(output => output.Term).OrderBy(RankOf),
        ];
        return [.. free.Where(term => RankOf(term) <= Math.Max(1, RankOf(free[0]))).Take(MostTargets)];
    }

    /// <summary>
    /// Imputation is one reading of MAR, and the normal likelihood another. The user should know if they part.
    /// </summary>
    private string? ShiftedTarget(Sample sample, Place place)
    {
        MapNode twoStage = MapNode.Empty(place).With("kind", "tsml");
        Fit? fit = new Faults().Try(() =>
            MethodKinds.Build(twoStage, analysis).Apply(sample, RandomStream.FromSeed(1))
        );
        TrueValues? truth = new Faults().Try(() => TrueValues.Derive(Cases.PopulationOf(analysis.Columns), analysis));
        return fit is null || truth is null
            ? null
            : Targets
                .Where(term => Math.Abs(truth[term] - fit[term].Value) > LargestShift * fit[term].Se)
                .Select(term =>
                    $"'{term}' is {Numbers.Brief(truth[term])} in the imputed population, but {Numbers.Brief(fit[term].Value)} by two-stage ML on "
                    + "your data. The study's verdict on the methods depends on the imputation, so take it as rough."
                )
                .FirstOrDefault();
    }

    private string[] DescriptionLines() =>
        HasGaps
            ?
            [
                "description: >",
                $"  The population is {Cases.Copies} imputed copies of the data. It and the missingness are estimated under the assumption that",
                "  values are missing at random (MAR), which the data cannot test. If they are not, every method may be biased.",
            ]
            : ["description: The population is the data, which have no missing values."];

    private string[] TableLines() =>
        [
            "tables:",
            "  - id: methods",
            "    title: Bias, precision, coverage and power",
            "    note: Trust a method with little bias, coverage near 0.95 and few failed fits. Among those, a smaller ese is better.",
            $"    targets: [{string.Join(", ", Targets.Select(term => YamlWords.Text(term.Text)))}]",
            "    measures: [{ measure: true_value, label: true }, bias, ese, coverage, { measure: rejection, label: power }, usable_rate]",
            "    panels: [target]",
            "    rows: [n, method]",
            "    columns: [measure]",
        ];

    /// <summary>The population lacks the items of a scale that the model does not use.</summary>
    private IEnumerable<string> UsedScales(SourceText text)
    {
        List<Scale> declared = ScaleParser.Parse(text);
        bool IsUsed(int line) =>
            declared.FindLast(scale => scale.Place.Line <= text.Start.Line + line) is Scale own
            && analysis.RequiredModel.Measured.Contains(own.Name);
        string[] used = [.. text.Text.Split('\n').Where((_, line) => IsUsed(line))];
        return used.Length == 0 ? [] : YamlWords.Block("scales", used);
    }
}
