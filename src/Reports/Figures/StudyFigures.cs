using Sim.Simulation.Summaries;

namespace Sim.Reports.Figures;

internal static class StudyFigures
{
    /// <summary>The declared figures that have results, then the two that every study gets.</summary>
    public static List<Figure> Of(Results results) =>
        [
            .. results
                .Study.Tables.Where(spec => spec.Axes is not null)
                .Select(spec => new PanelFigure(spec, results).Draw())
                .Append(NestedLoopPlot.Draw(results))
                .Append(ZipPlot.Draw(results.Summary.Notes.Intervals))
                .OfType<Figure>(),
        ];
}
