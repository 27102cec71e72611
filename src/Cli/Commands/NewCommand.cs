using System.CommandLine;
using Sim.Cli.Shell;
using Sim.Estimators.Analyses;
using Sim.Models;
using Sim.Models.Files;
using Sim.Models.Input;
using Sim.Models.Syntax;
using Sim.Reports.Tables;
using Sim.Simulation.Drafting;
using Sim.Simulation.Files;
using Sim.Simulation.Studies;

namespace Sim.Cli.Commands;

/// <summary><c>sim new</c>.</summary>
internal sealed class NewCommand(Terminal terminal)
{
    private const string EditorComment = "# yaml-language-server";

    private readonly Argument<string?> name = new("NAME")
    {
        Description = "The study's name; NAME.yaml is written. Default with --data: that file's name and -study.",
        Arity = ArgumentArity.ZeroOrOne,
    };

    private readonly Option<string?> from = Options.Text("--from", "STUDY", "Start from a copy of this study.");
    private readonly DataOptions input = new();

    public Command Create() =>
        Options.Command(
            "new",
            "Starts a study file that runs as it is: a template, a copy, or a study of data like yours.",
            "my-study --data survey.csv --model model.lav",
            Execute,
            [name, from, .. input.SymbolsOfStudy]
        );

    private static void RefuseExisting(string path)
    {
        if (Path.Exists(path) || Path.GetFileNameWithoutExtension(path).Length == 0)
        {
            throw new Place(path).Fault("this file exists already, or has no name. Choose another name.");
        }
    }

    private int Execute(ParseResult parsed)
    {
        string? data = parsed.GetValue(input.DataFlag);
        Option[] ofData =
        [
            .. input.SymbolsOfStudy.OfType<Option>().Where(option => parsed.GetResult(option) is { Implicit: false }),
        ];
        if (
            ofData.Length > 0
            && (data is null || parsed.GetValue(from) is not null || input.Models.Paths(parsed).Count() != 1)
        )
        {
            throw new InputException("a study of your data needs --data and one --model, and no --from.");
        }

        string given = parsed.GetValue(name)
            ?? (
                data is null
                    ? throw new InputException("give the study a name, as in 'sim new mine'.")
                    : Path.GetFileNameWithoutExtension(data) + "-study"
            );
        string path = Path.GetExtension(given) is ".yaml" or ".yml" ? given : given + ".yaml";
        RefuseExisting(path);
        if (data is not null)
        {
            WriteOfData(parsed, data, path);
            return ExitStatus.Done;
        }

        Write(
            path,
            (
                parsed.GetValue(from) is string original
                    ? StudySource.Text(original)
                    : BuiltIn.Read("templates/new.yaml")
            ).Text
        );
        terminal.Output.WriteLine(
            $"Wrote {path}, with {StudySchema.FileName} for your editor. Next: {ShellWords.Join(["sim", "check", path])}"
        );
        return ExitStatus.Done;
    }

    private void WriteOfData(ParseResult parsed, string data, string path)
    {
        string population = Path.ChangeExtension(path, null) + "-population.csv";
        RefuseExisting(population);
        (_, Sample sample) = input.Read(
            parsed,
            [],
            new Reporting(),
            orAllNumbers: false,
            readsText: false,
            new FitProgress(terminal),
            terminal
        );
        Diagnosis.Of(sample, hasFailed: false).ForEach(terminal.Warn);
        var draft = new StudyDraft(sample, new Place(data));
        SourceText model = TextFile.ReadSyntax(input.Models.Paths(parsed).Single(), _ => { });
        Write(
            path,
            draft.Text(Path.GetFileName(data), Path.GetFileName(population), model, input.ScalesText(parsed, _ => { }))
        );
        OutputFile.Write(population, [], output => Export.Data(draft.Cases.Completed, output), terminal);
        terminal.WarnOfEach(draft.Warnings);

        terminal.Output.WriteLine($"Wrote {path}, and its population {population}, which holds your cases.");
        terminal.Output.WriteLine(
            draft.HasGaps
                ? "The study assumes that your values are missing at random (MAR), which the data cannot test."
                : "The data have no missing values, so the study deletes none. Any that you add under 'missingness' may be MAR or not."
        );
        terminal.Output.WriteLine(
            $"To compare the methods: {ShellWords.Join(["sim", "run", path, "--table", "methods"])}"
        );
        foreach (Term term in draft.Targets.Take(1))
        {
            terminal.Output.WriteLine(
                $"For a sample size: {ShellWords.Join(["sim", "plan", path, "--target", $"rejection:{term}=0.80"])}"
            );
        }
    }

    private static void Write(string path, string text)
    {
        DirectoryInfo folder = Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
        bool hasComment = text.StartsWith(EditorComment, StringComparison.Ordinal);
        File.WriteAllText(path, hasComment ? text : $"{EditorComment}: $schema={StudySchema.FileName}\n{text}");
        string schemaPath = Path.Combine(folder.FullName, StudySchema.FileName);
        if (!Path.Exists(schemaPath))
        {
            File.WriteAllText(schemaPath, SchemaCommand.Text());
        }
    }
}
