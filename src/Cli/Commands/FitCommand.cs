using System.CommandLine;
using Sim.Estimators;
using Sim.Reports;

namespace Sim.Cli;

/// <summary><c>sim fit</c>.</summary>
internal static class FitCommand
{
    public static Option<string> Format() => Options.Format("text", "csv", "json");

    public static Command Create(Terminal terminal)
    {
        (DataOptions input, Option<string> format) = (new(), Format());
        return Options.Command("fit", "Applies estimators to your own data.", "data.csv --scales scales.txt --model model.lav --method tsml,mi-pmm", parsed =>
        {
            Sample sample = input.ReadSample(parsed);
            NamedFit[] fits = [.. input.ReadMethods(parsed, sample).Select(each => NamedFit.Of(each.Id, each.Method.Terms, each.Method.Apply(sample, each.Random), sample))];
            Print(sample, fits, parsed.GetRequiredValue(format), terminal.Output);
            terminal.Output.Flush();
            foreach (NamedFit named in fits.Where(named => !named.Fit.Outcome.IsOk))
            {
                terminal.Warn($"{named.Method}: {named.Fit.Outcome.Status}: {named.Fit.Outcome.Reason}.");
            }

            // Like lavaan, give an improper solution with a warning; without any solution, fail.
            return Array.Exists(fits, named => named.Fit.Outcome.Has(Problems.Nonconverged | Problems.Singular | Problems.Error)) ? ExitStatus.Failed : ExitStatus.Done;
        }, [.. input.Symbols, format]);
    }

    public static void Print(Sample sample, IReadOnlyList<NamedFit> fits, string format, TextWriter output)
    {
        switch (format)
        {
            case "csv": FitOutput.WriteCsv(fits, output); break;
            case "json": FitOutput.WriteJson(sample, fits, output); break;
            default: TableFormats.Write(FitTables.Of(sample, fits), format, output); break;
        }
    }
}
