using Sim.Models.Input;
using Sim.Simulation.Conditions;
using Sim.Simulation.Grids;
using Sim.Simulation.Studies;
using Sim.Simulation.Yaml;

namespace Sim.Simulation.Planning;

/// <summary>A study with a lattice in the place of one factor's levels.</summary>
/// <param name="Study">It has no tables, which would name the old levels.</param>
/// <param name="Start">A few of the old levels, with commas between them.</param>
internal sealed record SearchedStudy(Study Study, string Start)
{
    private const int MostStarts = 4;

    /// <summary>
    /// Counts are searched from the first of these up to a multiple of the largest level, within the last.
    /// </summary>
    private const int LeastCount = 10;
    private const int Multiple = 100;
    private const int MostCount = 100_000;

    private static readonly string[] KeysOfConditions = ["where", "exclude", "nested", "factors"];

    /// <param name="study">As the user wrote it.</param>
    /// <param name="factor">The one to search.</param>
    /// <param name="range">Its least and greatest level, if they are given.</param>
    /// <param name="builder">Tells which of the usual counts the study can have.</param>
    public static SearchedStudy Of(
        Study study,
        Factor factor,
        (double Low, double High)? range,
        ConditionBuilder builder
    )
    {
        MapNode tree = study.Source.Tree.Without("tables", "figures", "published");
        foreach (Entry entry in tree.Values)
        {
            RefuseConditions(entry.Key == "factors" ? entry with { Key = "" } : entry, factor.Name, isCondition: false);
        }

        double[] given =
        [
            .. factor
                .Levels.Select(level => (level.Value with { Name = $"a level of '{factor.Name}'" }).Number())
                .Order(),
        ];
        (double low, double high) = range ?? UsualRange(given, factor.Levels[0].Value.Place);
        Study With(IEnumerable<double> levels) =>
            new(study.Source with { Tree = WithLevels(tree, factor.Name, levels), PublishedValues = null });
        bool IsPossible(double level) =>
            new Faults().Try(() => With([level]).Grid.Cells.Select(builder.Of).ToList()) is not null;

        while (range is null && high > given[^1] && !IsPossible(high))
        {
            high = Math.Max(given[^1], Math.Floor(high / 2));
        }

        low = range is null && !IsPossible(low) ? given[0] : low;
        IEnumerable<double> within = given.Select(level => Math.Clamp(level, low, high)).Distinct();
        double[] starts = [.. within.Chunk((given.Length + MostStarts - 1) / MostStarts).Select(chunk => chunk[^1])];
        return new SearchedStudy(
            With(Lattice.Between(low, high, given).Levels),
            string.Join(',', starts.Select(Numbers.Exact))
        );
    }

    private static (double Low, double High) UsualRange(double[] given, Place place)
    {
        if (Lattice.AreCounts(given))
        {
            return (Math.Min(given[0], LeastCount), Math.Max(given[^1], Math.Min(MostCount, Multiple * given[^1])));
        }

        return given[0] < given[^1]
            ? (given[0], given[^1])
            : throw place.Fault("one level gives no range to search. Add another, or give --range LOW,HIGH.");
    }

    /// <summary>The search takes its points for independent, and uses all their replications.</summary>
    private static MapNode WithLevels(MapNode tree, string factor, IEnumerable<double> levels)
    {
        ListNode ListOf(IEnumerable<string> texts) =>
            new([.. texts.Select(text => new ScalarNode(text, tree.Place))], tree.Place);
        IEnumerable<string> Listed(string key) => tree[key]?.Items.Select(name => name.Text) ?? [];

        return tree.With("factors", ((MapNode)tree["factors"]!).With(factor, ListOf(levels.Select(Numbers.Exact))))
            .With(StudyKeys.CommonNumbers, ListOf(Listed(StudyKeys.CommonNumbers).Except([factor])))
            .With(StudyKeys.OwnNumbers, ListOf(Listed(StudyKeys.OwnNumbers).Union([factor])))
            .With("usable", (tree["usable"] as MapNode)?.Without("first"));
    }

    private static void RefuseConditions(Entry entry, string factor, bool isCondition)
    {
        if (isCondition && entry.Key == factor)
        {
            throw entry.Place.Fault(
                $"this names levels of '{factor}', and a search tries others. Remove it for the search."
            );
        }

        foreach (Entry inner in entry.Value.Items.OfType<MapNode>().SelectMany(map => map.Values))
        {
            RefuseConditions(inner, factor, isCondition || KeysOfConditions.Contains(entry.Key));
        }
    }
}
