using System.CommandLine;
using Sim.Cli.Shell;
using Sim.Reports.Figures;
using Sim.Reports.Page;
using Sim.Simulation.Files;
using Sim.Simulation.Store;
using Sim.Simulation.Summaries;

namespace Sim.Cli.Commands;

/// <summary><c>sim report</c>.</summary>
internal static class ReportCommand
{
    public static Command Create(Terminal terminal)
    {
        Argument<string> folder = Options.Run();
        Option<string?> target = Options.Text(
            "--out",
            "FOLDER",
            "Where to write report.html and figures/. Default: the run folder."
        );
        Option<string?> study = ResultCommands.OtherStudy();
        return Options.Command(
            "report",
            "Writes one self-contained HTML page about a run, and its figures as SVG.",
            "runs/chen2020",
            parsed =>
            {
                using RunFolder run = ResultCommands.Open(parsed.GetRequiredValue(folder), terminal);
                Results results = ResultCommands.Load(run, parsed.GetValue(study));
                List<Figure> figures = StudyFigures.Of(results);
                (string html, string into) = (
                    new ReportPage(results, figures, run.Path).ToHtml(),
                    parsed.GetValue(target) ?? run.Path
                );
                string pictures = Directory.CreateDirectory(Path.Combine(into, "figures")).FullName;
                figures.ForEach(figure => DurableFile.WriteText(Path.Combine(pictures, figure.FileName), figure.Svg));
                DurableFile.WriteText(Path.Combine(into, "report.html"), html);
                terminal.Output.WriteLine(Path.Combine(into, "report.html"));
                return ExitStatus.Done;
            },
            folder,
            target,
            study
        );
    }
}
