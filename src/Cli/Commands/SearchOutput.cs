using Sim.Cli.Shell;
using Sim.Reports.Figures;
using Sim.Reports.Formats;
using Sim.Reports.Tables;
using Sim.Simulation.Planning;
using Sim.Simulation.Store;

namespace Sim.Cli.Commands;

/// <summary>How the answers of a search are shown.</summary>
/// <param name="Format">That of the table.</param>
/// <param name="FigurePath">Where the curve goes, if not into the run's folder.</param>
internal sealed record SearchOutput(string Format = "text", string? FigurePath = null)
{
    public void Write(RunFolder run, SearchGoal goal, SearchLine[] lines, Terminal terminal)
    {
        terminal.WarnOfEach(SearchTable.Warnings(lines));
        if (Format == "csv")
        {
            SearchTable.WriteCsv(lines, terminal.Output);
        }
        else
        {
            TableFormats.Write([SearchTable.Of(goal, lines)], Format, terminal.Output);
        }

        terminal.Output.Flush();
        string path = FigurePath ?? run.FileOf("plan.svg");
        FigureFile.Write(path, SearchPlot.Draw(goal, lines), terminal);
        terminal.Error.WriteLine($"The curve is in {path}");
    }
}
