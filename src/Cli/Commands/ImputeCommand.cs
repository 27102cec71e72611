using System.CommandLine;
using Sim.Cli.Shell;
using Sim.Estimators.Analyses;
using Sim.Estimators.Imputation;
using Sim.Models;
using Sim.Models.Files;
using Sim.Numerics;
using Sim.Reports.Figures;
using Sim.Reports.Fits;

namespace Sim.Cli.Commands;

/// <summary><c>sim impute</c>.</summary>
internal sealed class ImputeCommand(Terminal terminal)
{
    private readonly DataOptions input = new();
    private readonly MethodOptions methods = new();
    private readonly ImputationFigures figures = new();
    private readonly Option<string?> target = Options.Text(
        "--out",
        "FILE",
        "Write to this file, not to standard output."
    );
    private readonly Option<bool> noOriginal = Options.Flag(
        "--no-original",
        "Leave out the incomplete data (.imp = 0), which mice's as.mids() needs."
    );

    public Command Create() =>
        Options.Command(
            "impute",
            "Writes completed data sets in mice's long format. "
                + "It imputes the items of --scales or --model, or else every numeric column, and under mi those of text too.",
            "data.csv --method mi-pmm --imputations 20 --out long.csv",
            Execute,
            [.. input.Symbols, .. methods.Symbols, target, noOriginal, .. figures.Symbols]
        );

    private int Execute(ParseResult parsed)
    {
        var progress = new FitProgress(terminal);
        (DataFile file, Sample sample) = input.Read(
            parsed,
            methods.Columns(parsed),
            new Reporting(),
            orAllNumbers: true,
            readsText: methods.ReadText(parsed),
            progress,
            terminal
        );

        // Nothing is analysed here, so only the sample needs its groups.
        List<ChosenMethod> chosen = methods.Read(parsed, sample.Analysis with { IsGrouped = false });
        if (chosen.Count != 1 || chosen[0].Method is not IImputation imputation)
        {
            throw new InputException(
                "--method must be one imputation method, such as mi, mi-pmm, mi-norm, mni or tw-e, "
                    + "with at most one model, no resampling, and any auxiliary variables in --auxiliary."
            );
        }
        if (imputation is SingleImputation && methods.HasImputations(parsed))
        {
            terminal.Warn($"{chosen[0].Id} gives one completed data set, whatever --imputations says.");
        }
        progress.Method = chosen[0].Id;
        Diagnosis.Of(sample, hasFailed: false).ForEach(terminal.Warn);
        terminal.WarnOfEach(methods.WarningsOfScales(parsed, sample));
        var writer = new LongFormat(file, sample, imputation.UsesAuxiliary, !parsed.GetValue(noOriginal));
        terminal.WarnOfEach(writer.Warnings);
        if (sample.Analysis.Types.Ordered.Count > 0 && !methods.ReadText(parsed))
        {
            terminal.Warn($"{chosen[0].Id} treats the ordered variables as numbers. mi does not.");
        }
        IEnumerable<string> files = input.Paths(parsed).Append(parsed.GetValue(target)).OfType<string>();
        ImputationRecord? record = figures.Start(
            parsed,
            sample,
            imputation is MultipleImputation { HasSweeps: true },
            files
        );
        OutputFile.Write(parsed.GetValue(target), input.Paths(parsed), Impute, terminal);
        if (record is not null)
        {
            figures.Write(parsed, record, terminal);
        }
        return ExitStatus.Done;

        void Impute(TextWriter output)
        {
            void Add(Matrix completed)
            {
                writer.Add(completed, output);
                record?.AddCompleted(completed);
            }
            if (imputation.Complete(sample, chosen[0].Random, Add) is { IsOk: false } failure)
            {
                throw new InputException($"the data cannot be imputed: {failure.Reason}.");
            }
        }
    }
}
