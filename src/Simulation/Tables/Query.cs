using Sim.Models.Syntax;
using Sim.Simulation.Files;
using Sim.Simulation.Grids;
using Sim.Simulation.Measures;

namespace Sim.Simulation.Tables;

/// <summary>A measure of a term or group, averaged over methods in cells. The method is null for a true value.</summary>
internal sealed record Query(IReadOnlyList<(Cell Cell, string? Method)> Members, string? Target, string Measure)
{
    /// <summary>The same for any two ways of asking for the same average.</summary>
    public string Key =>
        field ??= Digest.Of(
            [
                Measure,
                Term.Parse(Target ?? "").Canonical,
                .. Members.Select(member => $"{member.Cell.Key}|{member.Method}").Order(StringComparer.Ordinal),
            ],
            16
        );

    /// <summary>Null where none of the cells has any of the methods.</summary>
    public static Query? Over(IEnumerable<Cell> cells, IReadOnlyList<string> methods, string? target, string measure)
    {
        (Cell, string?)[] members = MeasureList.IsOfPopulation(measure)
            ?
            [
                .. cells
                    .Where(cell => cell.Methods.Any(method => methods.Contains(method.Id)))
                    .Select(cell => (cell, (string?)null)),
            ]
            :
            [
                .. cells.SelectMany(cell =>
                    cell.Methods.Where(method => methods.Contains(method.Id))
                        .Select(method => (cell, (string?)method.Id))
                ),
            ];
        bool ofFit = !MeasureList.IsOfTerm(measure) || (MeasureList.IsOfFit(measure) && target == Term.ChiSquare.Text);
        return members.Length == 0 ? null : new Query(members, ofFit ? null : target, measure);
    }
}
