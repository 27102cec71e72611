using System.CommandLine;
using Sim.Cli.Shell;
using Sim.Estimators.Analyses;
using Sim.Estimators.Imputation;
using Sim.Models;
using Sim.Models.Files;
using Sim.Numerics;
using Sim.Reports.Fits;

namespace Sim.Cli.Commands;

/// <summary><c>sim impute</c>.</summary>
internal static class ImputeCommand
{
    public static Command Create(Terminal terminal)
    {
        (DataOptions input, MethodOptions methods) = (new(), new());
        Option<string?> target = Options.Text("--out", "FILE", "Write to this file, not to standard output.");
        Option<bool> without = Options.Flag(
            "--no-original",
            "Leave out the incomplete data (.imp = 0), which mice's as.mids() needs."
        );
        const string summary =
            "Writes completed data sets in mice's long format. It imputes the items of --scales or --model, or else every numeric column.";
        return Options.Command(
            "impute",
            summary,
            "data.csv --method mi-pmm --imputations 20 --out long.csv",
            parsed =>
            {
                (DataFile file, Sample sample) = input.Read(
                    parsed,
                    methods.Covariate(parsed),
                    orAllNumbers: true,
                    terminal
                );
                if (
                    methods.Read(parsed, sample.Analysis)
                    is not [(_, MultipleImputation imputation, RandomStream random)]
                )
                {
                    throw new InputException(
                        "--method must be one imputation method, such as mi-pmm, mi-norm, mni or tw-e."
                    );
                }
                Diagnosis.Of(sample, hasFailed: false).ForEach(terminal.Warn);
                void Write(TextWriter output)
                {
                    var writer = new LongFormat(file, sample, output, withOriginal: !parsed.GetValue(without));
                    if (imputation.Complete(sample, random, writer.Add) is { IsOk: false } outcome)
                    {
                        throw new InputException($"the data cannot be imputed: {outcome.Reason}.");
                    }
                }
                OutputFile.Write(parsed.GetValue(target), Write, terminal);
                return ExitStatus.Done;
            },
            [.. input.Symbols, .. methods.Symbols, target, without]
        );
    }
}
