using Sim.Models.Input;
using Sim.Reports.Figures;
using Sim.Simulation.Files;

namespace Sim.Cli.Shell;

/// <summary>A file that an option names for a figure. Its ending gives the format.</summary>
internal static class FigureFile
{
    public static string FormatOf(string path) =>
        Figure.Formats.FirstOrDefault(format => path.EndsWith("." + format, StringComparison.OrdinalIgnoreCase))
        ?? throw new Place(path).Fault("a figure's name must end in .svg, .pdf or .png.");

    public static void Write(string path, Figure figure, Terminal terminal)
    {
        string lacking = "";
        DurableFile.Write(Path.GetFullPath(path), stream =>
        {
            lacking = figure.Write(FormatOf(path), stream);
        });
        if (lacking.Length > 0)
        {
            terminal.Warn($"{path} shows boxes for '{lacking}', which no font here has. Draw it as .svg.");
        }
    }
}
