using System.CommandLine;
using Sim.Cli.Shell;
using Sim.Estimators.Analyses;
using Sim.Estimators.Fits;
using Sim.Models.Syntax;
using Sim.Reports.Fits;
using Sim.Simulation.Kinds;

namespace Sim.Cli.Commands;

/// <summary><c>sim fit</c>.</summary>
internal sealed class FitCommand(Terminal terminal)
{
    private const Problems NoSolution = Problems.Nonconverged | Problems.Singular;
    private const Problems Fatal = NoSolution | Problems.NoStandardErrors | Problems.Error;

    private readonly DataOptions input = new();
    private readonly MethodOptions methods = new();
    private readonly ReportingOptions reporting = new();
    private readonly Option<string> format = Options.Format([.. FitFormats.Names]);

    public Command Create() =>
        Options.Command(
            "fit",
            "Applies estimators to your own data. With scales and no model it gives alpha, H and Mokken scales.",
            "data.csv --scales scales.txt --model model.lav --method tsml,mi-pmm --missing -99",
            Execute,
            [
                .. input.Symbols,
                .. input.Models.OfFitting,
                .. input.Groups.OfFitting,
                .. methods.Symbols,
                .. methods.OfFitting,
                .. reporting.Symbols,
                format,
            ]
        );

    private static bool HasFailed(NamedFit named) => named.Fit.Outcome.Has(Fatal);

    private int Execute(ParseResult parsed)
    {
        var progress = new FitProgress(terminal);
        Reporting asked = reporting.Read(parsed, isForPerson: parsed.GetRequiredValue(format) == "text");
        Sample sample = input
            .Read(
                parsed,
                methods.Columns(parsed),
                asked,
                orAllNumbers: false,
                methods.ReadText(parsed),
                progress,
                terminal
            )
            .Sample;
        List<ChosenMethod> chosen = methods.Read(parsed, sample.Analysis);
        terminal.WarnOfEach(methods.WarningsOfScales(parsed, sample));
        string? defaults = input.Models.HasDefaults(parsed) ? null : "--defaults ";
        terminal.WarnOfEach(Cautions.Of(sample.Analysis, defaults).Select(each => $"{each.Place}: {each.Message}"));
        terminal.WarnOfEach(chosen.SelectMany(each => each.Cautions.Select(caution => $"{each.Id}: {caution}")));
        if (input.HasAuxiliary(parsed))
        {
            foreach (ChosenMethod unaided in chosen.Where(each => !each.Method.UsesAuxiliary))
            {
                terminal.Warn($"{unaided.Id} makes no use of auxiliary variables.");
            }
        }
        foreach (
            ChosenMethod numeric in chosen.Where(each =>
                sample.Analysis.Types.Ordered.Count > 0 && !Cautions.HeedsOrder(each.Id, each.Method)
            )
        )
        {
            terminal.Warn($"{numeric.Id} treats the ordered variables as numbers. wlsmv and mi do not.");
        }
        NamedFit Apply(ChosenMethod each)
        {
            progress.Method = each.Id;
            return NamedFit.Of(each.Id, each.Method.Apply(sample, each.Random), sample);
        }
        NamedFit[] fits = [.. chosen.Select(Apply)];
        if (fits.Any(named => !named.Fit.Outcome.Has(NoSolution)))
        {
            FitFormats.Write(sample, fits, parsed.GetRequiredValue(format), terminal.Output);
            terminal.Output.Flush();
        }
        return ReportProblems(sample, fits);
    }

    /// <summary>
    /// As in lavaan, an improper solution gets only a warning. Without a solution the command fails, and names the
    /// cause if the data show one. Returns the exit status.
    /// </summary>
    private int ReportProblems(Sample sample, NamedFit[] fits)
    {
        bool anyFailed = fits.Any(HasFailed);
        List<string> findings = Diagnosis.Of(sample, anyFailed);
        foreach (string finding in findings)
        {
            Complain(finding, isError: anyFailed);
        }
        foreach (NamedFit named in fits)
        {
            ReportOutcome(named);
        }
        if (!anyFailed)
        {
            return ExitStatus.Done;
        }
        return findings.Count > 0 ? ExitStatus.BadInput : ExitStatus.Failed;
    }

    private void ReportOutcome(NamedFit named)
    {
        foreach (string warning in named.Fit.Warnings)
        {
            terminal.Warn($"{named.Method}: {warning}");
        }
        Outcome outcome = named.Fit.Outcome;
        if (!outcome.IsOk)
        {
            Complain($"{named.Method}: {outcome.Status}: {outcome.Reason}.", isError: HasFailed(named));
        }
        else if (named.Fit[Term.Df].Value > 0 && double.IsNaN(named.Fit[Term.ChiSquare].Value))
        {
            terminal.Warn($"{named.Method} has no test of fit, because the saturated model could not be fitted.");
        }
    }

    private void Complain(string message, bool isError)
    {
        string severity = isError ? "error" : "warning";
        terminal.Error.WriteLine($"{severity}: {message}");
    }
}
