using System.CommandLine;
using Sim.Cli.Shell;
using Sim.Estimators.Analyses;
using Sim.Models.Input;
using Sim.Reports.Figures;

namespace Sim.Cli.Commands;

/// <summary>The options by which <c>sim impute</c> draws what it did.</summary>
internal sealed class ImputationFigures
{
    private readonly Option<string?> traces = Options.Text(
        "--traces",
        "FILE",
        "Draw each chain's imputed values by sweep, as .svg, .pdf or .png."
    );
    private readonly Option<string?> distributions = Options.Text(
        "--distributions",
        "FILE",
        "Draw observed beside imputed values, as .svg, .pdf or .png."
    );

    public System.CommandLine.Symbol[] Symbols => [traces, distributions];

    /// <summary>Checks the files before any work is done. Null if no figure is asked for.</summary>
    /// <param name="parsed">The command line.</param>
    /// <param name="sample">What is to be imputed.</param>
    /// <param name="hasSweeps">Whether the method has chains of sweeps.</param>
    /// <param name="others">The other files that are read or written.</param>
    public ImputationRecord? Start(ParseResult parsed, Sample sample, bool hasSweeps, IEnumerable<string> others)
    {
        string[] paths =
        [
            .. new[] { traces, distributions }.Select(option => parsed.GetValue(option)).OfType<string>(),
        ];
        foreach ((int position, string path) in paths.Index())
        {
            FigureFile.FormatOf(path);
            OutputFile.Check(path, others.Concat(paths.Take(position)));
        }
        var record = new ImputationRecord(sample);
        if (parsed.GetValue(traces) is not null)
        {
            sample.OnSweep = hasSweeps
                ? record.AddSweep
                : throw new Place(traces.Name).Fault(
                    "only chained equations have traces. Use mi, mi-pmm, mi-norm or mi-logreg."
                );
        }
        return paths.Length > 0 ? record : null;
    }

    public void Write(ParseResult parsed, ImputationRecord record, Terminal terminal)
    {
        void Write(Option<string?> option, Func<ImputationRecord, Figure?> draw)
        {
            if (parsed.GetValue(option) is not string path)
            {
                return;
            }
            if (draw(record) is not Figure figure)
            {
                terminal.Warn($"nothing was imputed, so {path} is not drawn.");
                return;
            }
            FigureFile.Write(path, figure, terminal);
        }
        Write(traces, TracePlot.Draw);
        Write(distributions, ImputedValuesPlot.Draw);
    }
}
