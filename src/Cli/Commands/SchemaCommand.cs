using System.CommandLine;
using Sim.Cli.Shell;
using Sim.Simulation.Conditions;
using Sim.Simulation.Studies;

namespace Sim.Cli.Commands;

/// <summary><c>sim schema</c>.</summary>
internal sealed class SchemaCommand(Terminal terminal)
{
    public static string Text()
    {
        using var builder = new ConditionBuilder();
        return StudySchema.Text(builder.Methods);
    }

    public Command Create() =>
        Options.Command(
            "schema",
            "Prints the JSON Schema of study files, for completion in an editor.",
            "> study.schema.json",
            _ => Execute(),
            []
        );

    private int Execute()
    {
        terminal.Output.Write(Text());
        return ExitStatus.Done;
    }
}
