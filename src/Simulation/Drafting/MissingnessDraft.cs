using Sim.Models.Input;

namespace Sim.Simulation.Drafting;

/// <summary>MAR mechanisms that delete as a user's data were deleted.</summary>
/// <param name="Lines">The entries of <c>missingness</c>; none for complete data.</param>
/// <param name="Dependences">What they were written from.</param>
internal sealed record MissingnessDraft(IReadOnlyList<string> Lines, IReadOnlyList<Dependence> Dependences)
{
    /// <summary>
    /// Shares of incomplete cases that differ by less than this part of themselves count as the same.
    /// </summary>
    private const double SameShare = 0.1;

    /// <summary>Whether the mechanisms depend on their causes less than the data do.</summary>
    public bool IsWeakened => Dependences.Any(dependence => dependence.IsWeakened);

    private IEnumerable<int> Causes => Dependences.SelectMany(each => each.Weights).Select(each => each.Variable);

    /// <summary>
    /// A pattern's chance cannot exceed its share of the incomplete cases. So dropout, and a regression for each item, are
    /// the more faithful where they describe the gaps.
    /// </summary>
    public static MissingnessDraft Of(DataGaps gaps)
    {
        if (gaps.Patterns.Length == 0)
        {
            return new MissingnessDraft([], []);
        }

        int[][] omitted =
        [
            .. gaps.Patterns.Select(cases => gaps.OfCase[cases[0]]).OrderByDescending(items => items.Length),
        ];
        bool areNested = omitted.Zip(omitted.Skip(1)).All(pair => !pair.Second.Except(pair.First).Any());
        if (areNested && gaps.Patterns.Count(cases => !DataGaps.IsRare(cases)) > 1)
        {
            return ByDropout(gaps, omitted);
        }

        MissingnessDraft byItem = ByItem(gaps);
        bool areScattered = gaps.ShareOf(gaps.Patterns.Where(DataGaps.IsRare).SelectMany(cases => cases)) > 0.5;
        if (gaps.Patterns.Length > Limits.Patterns || (areScattered && gaps.Complete.Length > 0))
        {
            return byItem;
        }

        MissingnessDraft byPattern = ByPattern(gaps);
        bool areIndependent = Math.Abs(byItem.IncompleteIfIndependent() / gaps.IncompleteShare - 1) < SameShare;
        bool losesNoCause = byPattern.IsWeakened || !byPattern.Causes.Except(gaps.Complete).Any();
        return areIndependent && losesNoCause && byItem.Causes.Any() ? byItem : byPattern;
    }

    /// <param name="gaps">The data.</param>
    /// <param name="nested">What the cases lack who leave at each wave.</param>
    private static MissingnessDraft ByDropout(DataGaps gaps, int[][] nested)
    {
        int[][] left = [gaps.Variables, .. nested, []];
        IEnumerable<string> waves = left.Zip(left.Skip(1), (before, after) => gaps.NamesOf([.. before.Except(after)]));
        IEnumerable<string> lost = nested.Select(items =>
            YamlWords.Share(gaps.ShareOf(gaps.CasesWhere(own => own.Length >= items.Length)))
        );
        Dependence AtWave(int[] items) =>
            gaps.DependenceAmong(
                atRisk: gaps.CasesWhere(own => own.Length <= items.Length),
                cases: gaps.CasesWhere(own => own.Length == items.Length),
                candidates: [.. gaps.Variables.Except(items)]
            );

        Dependence[] dependences = Array.ConvertAll(nested, AtWave);
        IEnumerable<string> logOdds = dependences.Select(each =>
            each.Weights.Count == 0 ? "0" : gaps.FormulaOf(each.Weights, each.Slope)
        );
        string[] lines =
        [
            "- kind: dropout",
            $"  waves: [{string.Join(", ", waves)}]",
            $"  rate: [{string.Join(", ", lost)}]",
            $"  log_odds: [{string.Join(", ", logOdds)}]",
        ];
        return new MissingnessDraft(lines, dependences);
    }

    /// <summary>Each pattern depends on what it leaves observed. The rare ones share their causes.</summary>
    private static MissingnessDraft ByPattern(DataGaps gaps)
    {
        double rate = gaps.IncompleteShare;
        Dependence ofRare = gaps.DependenceOf(
            gaps.Patterns.Where(DataGaps.IsRare).SelectMany(cases => cases),
            gaps.Variables,
            rate
        );
        List<string> lines =
        [
            "- kind: patterns",
            $"  rate: {YamlWords.Share(rate)} # the share of incomplete cases",
            "  patterns:",
        ];
        List<Dependence> dependences = [];
        foreach (int[] cases in gaps.Patterns)
        {
            int[] omitted = gaps.OfCase[cases[0]];
            Dependence dependence = DataGaps.IsRare(cases)
                ? ofRare
                : gaps.DependenceOf(cases, [.. gaps.Variables.Except(omitted)], rate);
            (int, double)[] weights = [.. dependence.Weights.ExceptBy(omitted, each => each.Variable)];
            bool hasScore = weights.Length > 0 && rate < 1;
            string score = hasScore
                ? $", score: {gaps.FormulaOf(weights, 1)}, slope: {YamlWords.Slope(dependence.Slope)}"
                : "";
            lines.Add($"    - {{ omit: {gaps.NamesOf(omitted)}, frequency: {cases.Length}{score} }}");
            dependences.Add(dependence);
        }

        return new MissingnessDraft(lines, dependences);
    }

    /// <summary>
    /// Each item depends on the complete variables. Items that are missing in the same cases go together.
    /// </summary>
    private static MissingnessDraft ByItem(DataGaps gaps)
    {
        int[] CasesWithout(int item) => gaps.CasesWhere(own => own.Contains(item));
        IEnumerable<int> incomplete = gaps.Variables.Except(gaps.Complete);
        List<string> lines = [];
        List<Dependence> dependences = [];
        foreach (
            int[] items in incomplete.GroupBy(item => string.Join(',', CasesWithout(item)), (_, same) => same.ToArray())
        )
        {
            int[] cases = CasesWithout(items[0]);
            Dependence dependence = gaps.DependenceOf(cases, gaps.Complete, gaps.ShareOf(cases));
            string together = items.Length > 1 ? "together: true, " : "";
            string keys = $"items: {gaps.NamesOf(items)}, {together}rate: {YamlWords.Share(gaps.ShareOf(cases))}";
            lines.Add(
                dependence.Weights.Count == 0
                    ? $"- {{ kind: mcar, {keys} }}"
                    : $"- {{ kind: formula, {keys}, log_odds: {gaps.FormulaOf(dependence.Weights, dependence.Slope)} }}"
            );
            dependences.Add(dependence);
        }

        return new MissingnessDraft(lines, dependences);
    }

    private double IncompleteIfIndependent() =>
        Enumerable
            .Range(0, Dependences[0].Chances.Length)
            .Average(row => 1 - Dependences.Aggregate(1.0, (staying, each) => staying * (1 - each.Chances[row])));
}
