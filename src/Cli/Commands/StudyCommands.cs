using System.CommandLine;
using Sim.Cli.Shell;
using Sim.Models.Input;
using Sim.Reports.Formats;
using Sim.Reports.Tables;
using Sim.Simulation.Conditions;
using Sim.Simulation.Files;
using Sim.Simulation.Running;
using Sim.Simulation.Store;
using Sim.Simulation.Studies;

namespace Sim.Cli.Commands;

/// <summary>The commands for writing a study: <c>new</c>, <c>check</c> and <c>schema</c>.</summary>
internal static class StudyCommands
{
    public static Command New(Terminal terminal)
    {
        var name = new Argument<string>("NAME") { Description = "The study's name; NAME.yaml is written." };
        Option<string?> from = Options.Text("--from", "STUDY", "Start from a copy of this study.");
        return Options.Command(
            "new",
            "Starts a study file that runs as it is.",
            "my-study",
            parsed =>
            {
                string given = parsed.GetRequiredValue(name),
                    path = Path.GetExtension(given) is ".yaml" or ".yml" ? given : given + ".yaml";
                string text = (
                    parsed.GetValue(from) is string other ? StudySource.Text(other) : BuiltIn.Read("templates/new.yaml")
                ).Text;
                if (Path.Exists(path) || Path.GetFileNameWithoutExtension(path).Length == 0)
                {
                    throw new Place(path).Fault("this file exists already, or has no name. Choose another name.");
                }
                string schema = Path.Combine(
                    Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!).FullName,
                    StudySchema.FileName
                );
                File.WriteAllText(
                    path,
                    text.StartsWith("# yaml-language-server", StringComparison.Ordinal)
                        ? text
                        : $"# yaml-language-server: $schema={StudySchema.FileName}\n{text}"
                );
                if (!Path.Exists(schema))
                {
                    File.WriteAllText(schema, Schema());
                }
                terminal.Output.WriteLine(
                    $"Wrote {path}, with {StudySchema.FileName} for your editor. Next: {ShellWords.Join(["sim", "check", path])}"
                );
                return ExitStatus.Done;
            },
            name,
            from
        );
    }

    public static Command Check(Terminal terminal)
    {
        Argument<string> file = Options.Study();
        return Options.Command(
            "check",
            "Reports all faults of a study, or shows its grid, true values, missing rates and expected time.",
            "my-study.yaml",
            parsed =>
            {
                using var conditions = new ConditionBuilder();
                Study study = StudyCheck.Read(StudyLoader.Load(parsed.GetRequiredValue(file)), conditions);
                conditions.Probe();
                Table[] tables =
                [
                    CheckTables.Grid(study),
                    CheckTables.TrueValues(study, conditions),
                    CheckTables.MissingRates(study, conditions),
                ];
                Trial trial = Trial.Run(study, conditions);
                string time =
                    $"Expected time: about {Durations.Show(trial.CpuTime / Environment.ProcessorCount)} on this machine's {Environment.ProcessorCount} cores ({Durations.Show(trial.CpuTime)} of CPU).";
                TableFormats.Write(
                    [.. tables, CheckTables.TrialFits(trial) with { Notes = [time] }],
                    "text",
                    terminal.Output
                );
                return ExitStatus.Done;
            },
            file
        );
    }

    public static Command Schema(Terminal terminal) =>
        Options.Command(
            "schema",
            "Prints the JSON Schema of study files, for completion in an editor.",
            "> study.schema.json",
            _ =>
            {
                terminal.Output.Write(Schema());
                return ExitStatus.Done;
            }
        );

    private static string Schema()
    {
        using var conditions = new ConditionBuilder();
        return StudySchema.Text(conditions.Methods);
    }
}
