using Sim.Models.Input;
using Sim.Simulation.Summaries;
using Sim.Simulation.Tables;

namespace Sim.Reports.Tables;

/// <summary>
/// Gathers what the entries of one table or figure rest on, and says where that is not all of the study.
/// </summary>
internal sealed class EntryNotes
{
    public const string PartialMark = "*";

    private readonly HashSet<ReplicationCount> counts = [];
    private readonly SortedSet<string> absentMethods = new(StringComparer.Ordinal);
    private bool hasPartial;

    /// <summary>Explains the mark. Null if no entry has it.</summary>
    public string? PartialNote =>
        hasPartial
            ? $"{PartialMark} An average over only those of its cells, methods and terms that have a value."
            : null;

    public string[] Warnings => [.. new[] { ReplicationsWarning(), AbsenceWarning() }.OfType<string>()];

    public void Add(Slice slice, Answer answer)
    {
        hasPartial |= answer.IsPartial;
        counts.UnionWith(answer.Counts);
        if (answer.Counts.Count > 0 && slice.Cells.Count > 1)
        {
            absentMethods.UnionWith(slice.Methods.Where(method => IsInOnlySome(slice, method)));
        }
    }

    private static bool IsInOnlySome(Slice slice, string method)
    {
        int cells = slice.Cells.Count(cell => cell.MethodIds.Contains(method));
        return cells > 0 && cells < slice.Cells.Count;
    }

    private static string RangeOf(int[] numbers)
    {
        string least = Numbers.Whole(numbers.Min());
        string most = Numbers.Whole(numbers.Max());
        return least == most ? least : $"{least} to {most}";
    }

    private string? ReplicationsWarning()
    {
        int[] used = [.. counts.Select(count => count.Used)];
        int[] asked = [.. counts.Select(count => count.Asked)];
        if (used.Union(asked).Count() <= 1)
        {
            return null;
        }
        return $"Its values rest on {RangeOf(used)} replications of a cell, and the study asks for {RangeOf(asked)}.";
    }

    private string? AbsenceWarning() =>
        absentMethods.Count == 0
            ? null
            : $"Some averages leave out cells in which the study does not use {string.Join(", ", absentMethods)}.";
}
