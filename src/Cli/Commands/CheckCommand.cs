using System.CommandLine;
using Sim.Cli.Shell;
using Sim.Reports.Formats;
using Sim.Reports.Tables;
using Sim.Simulation.Conditions;
using Sim.Simulation.Running;
using Sim.Simulation.Store;
using Sim.Simulation.Studies;

namespace Sim.Cli.Commands;

/// <summary><c>sim check</c>.</summary>
internal sealed class CheckCommand(Terminal terminal)
{
    private readonly Argument<string> file = Options.Study();

    public Command Create() =>
        Options.Command(
            "check",
            "Reports all faults of a study, or shows its grid, true values, missing rates and expected time.",
            "my-study.yaml",
            Execute,
            [file]
        );

    private static string ExpectedTime(Trial trial)
    {
        int cores = Environment.ProcessorCount;
        string wallTime = Durations.Show(trial.WallTime(cores));
        string cpuTime = Durations.Show(trial.Fitting + trial.Serial);
        return $"Expected time: about {wallTime} on this machine's {cores} cores ({cpuTime} of CPU).";
    }

    private int Execute(ParseResult parsed)
    {
        using var builder = new ConditionBuilder();
        Study study = StudyCheck.Read(StudyLoader.Load(parsed.GetRequiredValue(file)), builder);
        terminal.WarnOfEach(study.Warnings);
        terminal.WarnOfEach(PublishedCheck.Run(study));
        terminal.WarnOfEach(AttainedRates.Warnings(study, builder));
        builder.Programs.Start(study.Grid.Cells, terminal.Note);
        List<Table> tables =
        [
            CheckTables.Grid(study),
            TrueValueTable.Build(study, builder),
            CheckTables.MissingRates(study, builder),
        ];
        Trial trial = Trial.Run(study, builder);
        tables.Add(CheckTables.TrialFits(trial) with { Notes = [ExpectedTime(trial)] });
        TableFormats.Write(tables, "text", terminal.Output);
        return ExitStatus.Done;
    }
}
