using System.CommandLine;
using Sim.Cli.Shell;
using Sim.Models.Input;
using Sim.Simulation.Files;
using Sim.Simulation.Studies;

namespace Sim.Cli.Commands;

/// <summary><c>sim new</c>.</summary>
internal sealed class NewCommand(Terminal terminal)
{
    private const string EditorComment = "# yaml-language-server";

    private readonly Argument<string> name = new("NAME") { Description = "The study's name; NAME.yaml is written." };
    private readonly Option<string?> from = Options.Text("--from", "STUDY", "Start from a copy of this study.");

    public Command Create() =>
        Options.Command("new", "Starts a study file that runs as it is.", "my-study", Execute, [name, from]);

    private static string WithSchemaComment(string text) =>
        text.StartsWith(EditorComment, StringComparison.Ordinal)
            ? text
            : $"{EditorComment}: $schema={StudySchema.FileName}\n{text}";

    private int Execute(ParseResult parsed)
    {
        string given = parsed.GetRequiredValue(name);
        string path = Path.GetExtension(given) is ".yaml" or ".yml" ? given : given + ".yaml";
        string? original = parsed.GetValue(from);
        SourceText template = original is null ? BuiltIn.Read("templates/new.yaml") : StudySource.Text(original);
        if (Path.Exists(path) || Path.GetFileNameWithoutExtension(path).Length == 0)
        {
            throw new Place(path).Fault("this file exists already, or has no name. Choose another name.");
        }

        DirectoryInfo folder = Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
        File.WriteAllText(path, WithSchemaComment(template.Text));
        string schemaPath = Path.Combine(folder.FullName, StudySchema.FileName);
        if (!Path.Exists(schemaPath))
        {
            File.WriteAllText(schemaPath, SchemaCommand.Text());
        }
        string check = ShellWords.Join(["sim", "check", path]);
        terminal.Output.WriteLine($"Wrote {path}, with {StudySchema.FileName} for your editor. Next: {check}");
        return ExitStatus.Done;
    }
}
