using System.Globalization;
using Sim.Models.Input;
using Sim.Simulation.Files;
using Sim.Simulation.Grids;
using Sim.Simulation.Measures;
using Sim.Simulation.Tables;
using Sim.Simulation.Yaml;

namespace Sim.Simulation.Studies;

/// <summary>
/// A study file, read. Its populations, mechanisms and methods are not built, since reading stored results does not
/// need them.
/// </summary>
internal sealed class Study
{
    private const int DigestDigits = 32;

    private static readonly string[] KeysOfSummary = ["groups", "true_values", "usable", "measures"];

    private readonly Section section;

    /// <param name="source">The study.</param>
    /// <param name="faults">Where to note what is wrong and carry on; without it, faults are thrown.</param>
    public Study(StudySource source, Faults? faults = null)
    {
        Faults found = faults ?? new Faults();
        Source = source;
        section = new Section(source.Tree, StudyKeys.Study, "a study", found);
        Title = found.Try(() => section["title"]?.Text) ?? source.Id;
        Description = found.Try(() => section["description"]?.Text);
        Seed = found.Try(() => SeedOf(section));
        Groups = found.Try(() => new TermGroups(section["groups"])) ?? new TermGroups(null);
        Grid? grid = found.Try(() => GridReader.Read(section, Groups, found));
        if (grid is null || grid.Cells.Count == 0)
        {
            found.ThrowIfAny();
            throw section.Place.Fault("no cell has a method. Check 'methods', their 'where', and 'exclude'.");
        }
        Grid = grid;
        Groups = Groups.With(Labels.Of(grid, Groups.Names));
        SummaryRules rules = found.Try(() => SummaryRules.Read(section, grid.Methods)) ?? new SummaryRules();
        Tables = TableReader.ReadAll(section, grid, found);
        Rules = rules.With(Tables.SelectMany(table => table.Measures).Select(shown => shown.Measure).OfType<string>());
        Outcomes = found.Try(() => new OwnOutcomes(section[OwnOutcomes.Key.Name], grid, Groups, Rules))
            ?? new OwnOutcomes(null, grid, Groups, Rules);
        if (section["published"] is not null)
        {
            Published = found.Try(() => new PublishedSpec(section.Child("published"), grid));
        }
        if (faults is null)
        {
            found.ThrowIfAny();
        }
    }

    public StudySource Source { get; }

    public Section Keys => section;

    /// <summary>What is allowed but probably not meant, each with its place. Only a checked study has any.</summary>
    public IReadOnlyList<string> Warnings { get; set; } = [];

    public string Title { get; }

    public string? Description { get; }

    public long Seed { get; }

    public Grid Grid { get; }

    public TermGroups Groups { get; }

    public SummaryRules Rules { get; }

    public OwnOutcomes Outcomes { get; }

    /// <summary>The declared tables, then the figures.</summary>
    public IReadOnlyList<TableSpec> Tables { get; }

    public PublishedSpec? Published { get; }

    /// <summary>
    /// All that the summary depends on besides the rows. Without outcomes and quantiles it is that of format 1.
    /// </summary>
    public string SummaryKey =>
        string.Join(
            '|',
            [
                .. KeysOfSummary.Select(key => section[key]?.Canonical),
                .. Outcomes.Entries.Select(entry => $"{entry.Key}: {TextsOf(entry.Value)}"),
                .. Rules.Quantiles.Select(quantile => quantile.Id),
            ]
        );

    public static long SeedOf(Section study)
    {
        Node seed = study.Value("seed");
        if (!long.TryParse(seed.Text, CultureInfo.InvariantCulture, out long value))
        {
            throw seed.Expected("a whole number");
        }
        return value;
    }

    /// <summary>Whether a measure of a target is a share of replications.</summary>
    public bool IsShare(string measure, string? target) =>
        MeasureList.IsShare(measure) || (measure == TermMeasures.Mean && Outcomes.IsTest(target));

    public IEnumerable<(Node Term, double Value)> GivenTruths(Cell cell)
    {
        if (section["true_values"] is not Node given)
        {
            return [];
        }
        Node resolved = new References(Grid.Factors, cell.At).Resolve(given);
        return resolved.Entries.SelectMany(entry =>
            Groups.Labels.Resolve(entry.KeyNode).Items.Select(term => (term, entry.Value.Number()))
        );
    }

    /// <summary>An outcome as each cell has it, since the levels' values may be read by nothing else.</summary>
    private string TextsOf(Node outcome) =>
        Digest.Of(
            Grid.Cells.Select(cell => new References(Grid.Factors, cell.At).Resolve(outcome).Canonical),
            DigestDigits
        );
}
