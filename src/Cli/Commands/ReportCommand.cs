using System.CommandLine;
using Sim.Cli.Shell;
using Sim.Reports.Figures;
using Sim.Reports.Page;
using Sim.Simulation.Files;
using Sim.Simulation.Store;
using Sim.Simulation.Summaries;

namespace Sim.Cli.Commands;

/// <summary><c>sim report</c>.</summary>
internal sealed class ReportCommand(Terminal terminal)
{
    private readonly Argument<string> folder = Options.Run();
    private readonly Option<string?> target = Options.Text(
        "--out",
        "FOLDER",
        "Where to write report.html and figures/. Default: the run folder."
    );
    private readonly Option<string?> study = Options.OtherStudy();

    public Command Create() =>
        Options.Command(
            "report",
            "Writes one self-contained HTML page about a run, and its figures as SVG.",
            "runs/chen2020",
            Execute,
            [folder, target, study]
        );

    private static void WriteFigures(List<Figure> figures, string into)
    {
        DirectoryInfo directory = Directory.CreateDirectory(into);
        foreach (Figure figure in figures)
        {
            DurableFile.WriteText(Path.Combine(directory.FullName, figure.FileName), figure.Svg);
        }
    }

    private int Execute(ParseResult parsed)
    {
        using RunFolder run = StoredRuns.Open(
            parsed.GetRequiredValue(folder),
            terminal,
            parsed.GetValue(study),
            out Results results
        );
        List<Figure> figures = StudyFigures.Of(results);
        string html = new ReportPage(results, figures, run.Path).ToHtml();

        string into = parsed.GetValue(target) ?? run.Path;
        string page = Path.Combine(into, "report.html");
        OutputFile.RefuseInputs(page, StoredRuns.FilesOf(run).Append(parsed.GetValue(study)).OfType<string>());
        WriteFigures(figures, Path.Combine(into, "figures"));
        DurableFile.WriteText(page, html);
        terminal.Output.WriteLine(page);
        return ExitStatus.Done;
    }
}
