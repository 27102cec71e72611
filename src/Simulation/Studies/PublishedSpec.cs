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
        Readings = section.Choice<Readings>("readings");
        Replications = section["replications"]?.Whole(1, int.MaxValue);
        Methods = section["methods"]?.Items.Select(id => id.OneOf(grid.Methods)).ToArray() ?? grid.Methods;
        IReadOnlyList<Entry> measures = section["measures"]?.Entries ?? [];
        Measures = measures.ToDictionary(entry => entry.Key, entry => ReadTranslation(entry.Value));
        Causes = [.. section.Children("causes").Select(cause => ReadCause(cause, grid))];
    }

    public static IReadOnlyList<Key> Keys { get; } =
    [
        new("file", "A CSV file with the columns table,measure,method,target,cell,value,digits,flag."),
        new("replications", "The paper's replications. Default: the study's."),
        new(
            "readings",
            "Whether the study follows the paper's text, or departs from it after seeing the printed values."
        )
        {
            Choices = ["text", "inferred", "fitted"],
        },
        new("methods", "The methods that a value without a method pools. Default: all."),
        new("measures", "For a printed measure with another name or unit: { measure, target, times }."),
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

    public Readings Readings { get; }

    public int? Replications { get; }

    public IReadOnlyList<string> Methods { get; }

    public IReadOnlyDictionary<string, PublishedMeasure> Measures { get; }

    public IReadOnlyList<KnownCause> Causes { get; }

    private static IReadOnlyList<Key> TranslationKeys { get; } =
    [new("measure", "Our measure."), new("target", "Our term."), new("times", "A factor on our value.")];

    private static PublishedMeasure ReadTranslation(Node node)
    {
        var section = new Section(node, TranslationKeys, "a published measure");
        return new PublishedMeasure(
            section.Required("measure").OneOf(MeasureList.Ids),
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
