using System.CommandLine;
using Sim.Cli.Shell;
using Sim.Estimators.Analyses;
using Sim.Estimators.Fits;
using Sim.Models.Syntax;
using Sim.Reports.Fits;
using Sim.Reports.Formats;

namespace Sim.Cli.Commands;

/// <summary><c>sim fit</c>.</summary>
internal static class FitCommand
{
    public static Option<string> Format() => Options.Format("text", "csv", "json");

    public static Command Create(Terminal terminal)
    {
        (DataOptions input, MethodOptions methods, Option<string> format) = (new(), new(), Format());
        const string summary =
            "Applies estimators to your own data. With scales and no model it gives alpha, H and Mokken scales.";
        return Options.Command(
            "fit",
            summary,
            "data.csv --scales scales.txt --model model.lav --method tsml,mi-pmm --missing -99",
            parsed =>
            {
                Sample sample = input.Read(parsed, methods.Covariate(parsed), orAllNumbers: false, terminal).Sample;
                var chosen = methods.Read(parsed, sample.Analysis);
                foreach (
                    string id in chosen
                        .Where(each => input.HasAuxiliary(parsed) && !each.Method.UsesAuxiliary)
                        .Select(each => each.Id)
                )
                {
                    terminal.Warn($"{id} makes no use of auxiliary variables.");
                }
                NamedFit[] fits =
                [
                    .. chosen.Select(each => NamedFit.Of(each.Id, each.Method.Apply(sample, each.Random), sample)),
                ];
                return Report(sample, fits, parsed.GetRequiredValue(format), terminal);
            },
            [.. input.Symbols, .. methods.Symbols, format]
        );
    }

    public static void Print(Sample sample, IReadOnlyList<NamedFit> fits, string format, TextWriter output)
    {
        switch (format)
        {
            case "csv":
                FitOutput.WriteCsv(fits, output);
                break;
            case "json":
                FitOutput.WriteJson(sample, fits, output);
                break;
            default:
                TableFormats.Write(FitTables.Of(sample, fits), format, output);
                break;
        }
    }

    /// <summary>Like lavaan, it gives an improper solution with a warning. Without a solution it fails, and names the cause if the data show one.</summary>
    private static int Report(Sample sample, NamedFit[] fits, string format, Terminal terminal)
    {
        static bool HasFailed(NamedFit named) =>
            named.Fit.Outcome.Has(
                Problems.Nonconverged | Problems.Singular | Problems.NoStandardErrors | Problems.Error
            );
        if (!Array.TrueForAll(fits, named => named.Fit.Outcome.Has(Problems.Nonconverged | Problems.Singular)))
        {
            Print(sample, fits, format, terminal.Output);
            terminal.Output.Flush();
        }
        bool hasFailed = Array.Exists(fits, HasFailed);
        List<string> findings = Diagnosis.Of(sample, hasFailed);
        findings.ForEach(finding => terminal.Error.WriteLine($"{(hasFailed ? "error" : "warning")}: {finding}"));
        foreach (NamedFit named in fits)
        {
            if (!named.Fit.Outcome.IsOk)
            {
                terminal.Error.WriteLine(
                    $"{(HasFailed(named) ? "error" : "warning")}: {named.Method}: {named.Fit.Outcome.Status}: {named.Fit.Outcome.Reason}."
                );
            }
            else if (named.Fit[Term.Df].Value > 0 && double.IsNaN(named.Fit[Term.ChiSquare].Value))
            {
                terminal.Warn($"{named.Method} has no test of fit, because the saturated model could not be fitted.");
            }
        }
        return !hasFailed ? ExitStatus.Done
            : findings.Count > 0 ? ExitStatus.BadInput
            : ExitStatus.Failed;
    }
}
