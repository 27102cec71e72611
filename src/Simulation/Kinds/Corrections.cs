using Sim.Estimators.Analyses;

namespace Sim.Simulation.Kinds;

/// <summary>
/// A change that made some methods' results right, so that their older rows cannot stand beside new ones.
/// </summary>
/// <param name="Revision">The revision of those kinds from then on. The first is 1.</param>
/// <param name="Kinds">The kinds of method.</param>
/// <param name="What">What was wrong before, for messages.</param>
/// <param name="Concerns">Whether it can change a row of an analysis.</param>
internal sealed record Correction(int Revision, string[] Kinds, string What, Func<Analysis, bool> Concerns);

internal static class Corrections
{
    public const int FirstRevision = 1;

    private static IReadOnlyList<Correction> All { get; } =
    [new(2, ["r"], "a script's own interval limits and std.error were dropped", _ => true)];

    public static int RevisionOf(string kind) =>
        Since(FirstRevision, kind).Select(correction => correction.Revision).DefaultIfEmpty(FirstRevision).Max();

    public static IEnumerable<Correction> Since(int revision, string kind) =>
        All.Where(correction => correction.Revision > revision && correction.Kinds.Contains(kind));
}
