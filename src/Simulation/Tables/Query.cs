using Sim.Models.Syntax;
using Sim.Simulation.Files;
using Sim.Simulation.Grids;
using Sim.Simulation.Measures;

namespace Sim.Simulation.Tables;

/// <summary>
/// A measure of a term or group, averaged over methods in cells. The method is null for a true value.
/// </summary>
internal sealed record Query(IReadOnlyList<(Cell Cell, string? Method)> Members, string? Target, string Measure)
{
    private const int KeyDigits = 16;

    /// <summary>The same for any two ways of asking for the same average.</summary>
    public string Key
    {
        get
        {
            field ??= ComputeKey();
            return field;
        }
    }

    /// <summary>Null where none of the cells has any of the methods.</summary>
    public static Query? Over(IEnumerable<Cell> cells, IReadOnlyList<string> methods, string? target, string measure)
    {
        List<(Cell Cell, string? Method)> members = [];
        foreach (Cell cell in cells)
        {
            IEnumerable<string> present = cell.MethodIds.Where(methods.Contains);
            if (!MeasureList.IsOfPopulation(measure))
            {
                members.AddRange(present.Select(method => (cell, (string?)method)));
            }
            else if (present.Any())
            {
                members.Add((cell, null));
            }
        }
        return members.Count == 0 ? null : new Query(members, TargetOf(target, measure), measure);
    }

    /// <summary>Null for a measure of whole fits, which the chi-square as a target also asks for.</summary>
    public static string? TargetOf(string? target, string measure)
    {
        bool isTestOfFit = MeasureList.IsOfFit(measure) && target == Term.ChiSquare.Text;
        return isTestOfFit || !MeasureList.IsOfTerm(measure) ? null : target;
    }

    private string ComputeKey()
    {
        string target = Term.Parse(Target ?? "").Canonical;
        IEnumerable<string> members = Members.Select(member => $"{member.Cell.Key}|{member.Method}");
        return Digest.Of([Measure, target, .. members.Order(StringComparer.Ordinal)], KeyDigits);
    }
}
