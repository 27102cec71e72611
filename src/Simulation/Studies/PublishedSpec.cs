using Sim.Models.Input;
using Sim.Simulation.Grids;
using Sim.Simulation.Measures;
using Sim.Simulation.Yaml;

namespace Sim.Simulation.Studies;

/// <summary>How to read a paper's printed values. The values themselves are seen by the comparison alone.</summary>
internal sealed class PublishedSpec
{
    public PublishedSpec(Section section, Grid grid)
    {
        section.Required("file");
        Source = section["source"]?.Text;
        Readings = section.Choice<Readings>("readings");
        Replications = section["replications"]?.Whole(1, int.MaxValue);
        Tolerance = section["tolerance"]?.Number(least: 0);
        Methods = section["methods"]?.Items.Select(id => id.OneOf(grid.Methods)).ToArray() ?? grid.Methods;
        IReadOnlyList<Entry> measures = section["measures"]?.Entries ?? [];
        Measures = measures.ToDictionary(entry => entry.Key, entry => ReadTranslation(entry.Value));
        Causes = [.. section.Children("causes").Select(cause => ReadCause(cause, grid))];
    }

    public static IReadOnlyList<Key> Keys { get; } =
    [
        new("file", "A CSV file with the columns table,measure,method,target,cell,value,digits,flag."),
        new(
            "source",
            "Whose values they are, if the study is a further one and they are not simply its paper's. Such studies are counted apart."
        ),
        new("replications", "The paper's replications. Default: the study's."),
        new(
            "readings",
            "Whether the study follows the paper's text, or departs from it after seeing the printed values."
        )
        {
            Choices = ["text", "inferred", "fitted"],
        },
        new("methods", "The methods that a value without a method pools. Default: all."),
        new(
            "measures",
            "For a printed measure with another name or unit: { measure, target, times }. MEASURE:TARGET names it for one target."
        ),
        new(
            "tolerance",
            "For values of one very large sample each: the largest difference that agrees, in place of the Monte Carlo errors."
        ),
        new("causes", "Known reasons for differences; the first that fits a value is shown.")
        {
            Keys =
            [
                new("tables", "The paper's tables that it concerns."),
                new("measures", "The printed measures that it concerns."),
                new("methods", "The methods that it concerns."),
                new("targets", "The targets that it concerns."),
                Selection.Where,
                new("text", "The reason."),
            ],
        },
    ];

    public string? Source { get; }

    public Readings Readings { get; }

    public int? Replications { get; }

    public double? Tolerance { get; }

    public IReadOnlyList<string> Methods { get; }

    private IReadOnlyDictionary<string, PublishedMeasure> Measures { get; }

    public IReadOnlyList<KnownCause> Causes { get; }

    private static IReadOnlyList<Key> TranslationKeys { get; } =
    [new("measure", "Our measure."), new("target", "Our term."), new("times", "A factor on our value.")];

    /// <summary>Ours for a printed measure of a target.</summary>
    public PublishedMeasure Translate(string name, string target, Place place) =>
        Measures.GetValueOrDefault($"{name}:{target}")
        ?? Measures.GetValueOrDefault(name)
        ?? new PublishedMeasure(MeasureList.Find(name, place), Target: null, Times: 1);

    private static PublishedMeasure ReadTranslation(Node node)
    {
        var section = new Section(node, TranslationKeys, "a published measure");
        return new PublishedMeasure(
            MeasureList.Read(section.Required("measure")),
            section["target"]?.Text,
            section["times"]?.Number() ?? 1
        );
    }

    private static KnownCause ReadCause(Section cause, Grid grid) =>
        new(
            Texts(cause["tables"]),
            Texts(cause["measures"]),
            Texts(cause["methods"]),
            Texts(cause["targets"]),
            new Selection(cause["where"], grid.Factors),
            cause.Required("text").Text.Trim()
        );

    private static string[]? Texts(Node? list) => list?.Items.Select(item => item.Text).ToArray();
}
