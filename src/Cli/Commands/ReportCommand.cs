using System.CommandLine;
using Sim.Cli.Shell;
using Sim.Models.Input;
using Sim.Reports.Comparison;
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
    private readonly Option<string[]> formats = Options.Repeated(
        "--figures",
        "svg,pdf,png",
        "The formats of the figures. Default: all."
    );
    private readonly Option<string?> study = Options.OtherStudy();

    public Command Create() =>
        Options.Command(
            "report",
            "Writes one self-contained HTML page about a run, and its figures as SVG, PDF and PNG.",
            "runs/chen2020",
            Execute,
            [folder, target, formats, study]
        );

    private string FormatOf(string name) =>
        Figure.Formats[Figure.Formats.Find(name, new Place(formats.Name), "format")];

    private void WriteFigures(List<Figure> figures, string[] chosen, string into)
    {
        DirectoryInfo directory = Directory.CreateDirectory(into);
        foreach (Figure figure in figures)
        {
            foreach (string format in chosen)
            {
                string name = figure.FileName(format);
                string lacking = "";
                DurableFile.Write(Path.Combine(directory.FullName, name), stream =>
                {
                    lacking = figure.Write(format, stream);
                });
                if (lacking.Length > 0)
                {
                    terminal.WarnOfEach([
                        $"{name} shows boxes for the characters {lacking}, which its font lacks. The SVG has them.",
                    ]);
                }
            }
        }
    }

    private int Execute(ParseResult parsed)
    {
        string[] chosen = [.. (parsed.List(formats) ?? Figure.Formats).Select(FormatOf)];
        using RunFolder run = StoredRuns.Open(
            parsed.GetRequiredValue(folder),
            terminal,
            parsed.GetValue(study),
            out Results results
        );
        List<Figure> figures = StudyFigures.Of(results);
        ComparedRun? compared = ComparedRuns.Of(results);
        ComparedRun? counterpart = compared is null ? null : ComparedRuns.CounterpartOf(compared, run, terminal);
        string html = new ReportPage(results, figures, run.Path, compared, counterpart).ToHtml();

        string into = parsed.GetValue(target) ?? run.Path;
        string page = Path.Combine(into, "report.html");
        OutputFile.RefuseInputs(page, StoredRuns.FilesOf(run).Append(parsed.GetValue(study)).OfType<string>());
        WriteFigures(figures, chosen, Path.Combine(into, "figures"));
        DurableFile.WriteText(page, html);
        terminal.Output.WriteLine(page);
        return ExitStatus.Done;
    }
}
