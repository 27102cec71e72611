using Sim.Simulation.Summaries;
using Sim.Simulation.Tables;

namespace Sim.Reports.Figures;

internal static class StudyFigures
{
    /// <summary>The declared figures that have results, then the two that every study gets.</summary>
    public static List<Figure> Of(Results results)
    {
        IEnumerable<TableSpec> declared = results.Study.Tables.Where(spec => spec.Axes is not null);
        Figure?[] figures =
        [
            .. declared.Select(spec => new PanelFigure(spec, results).Draw()),
            NestedLoopPlot.Draw(results),
            ZipPlot.Draw(results.Summary.Notes.Intervals, results.Study),
        ];
        return [.. figures.OfType<Figure>()];
    }
}
