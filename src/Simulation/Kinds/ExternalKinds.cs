using Sim.Estimators.Analyses;
using Sim.Estimators.External;
using Sim.Estimators.Fits;
using Sim.Estimators.Scaling;
using Sim.Models.Sem;
using Sim.Models.Syntax;
using Sim.Simulation.Yaml;

namespace Sim.Simulation.Kinds;

/// <summary>The kinds of method that run a user's own program.</summary>
internal static class ExternalKinds
{
    /// <summary>Where the study names a file; loading it puts the file's text under <see cref="Code"/>.</summary>
    public const string Script = "script";
    public const string Code = "code";

    private static Key[] Keys { get; } =
    [
        new(Script, "The script's file, beside the study. The run keeps a copy of its text."),
        new(Code, "In place of a file: the script's text, with each $ doubled."),
        new(
            "command",
            "The program and its first arguments, as a list. The script's path is added. Default for r: Rscript."
        ),
        new("terms", "The terms that the method estimates. Default: those of the study's model or scales."),
        new("arguments", "Named values that are passed with each data set."),
        new("timeout", "The seconds that one fit may take. Default: 600."),
    ];

    public static IReadOnlyList<Kind<Analysis, IMethod>> All(ChildProcesses pool) =>
        [
            new(
                "r",
                "Your own R function, from a data frame to estimates and standard errors.",
                Keys,
                (options, analysis) =>
                    Build(
                        pool,
                        ExternalMethod.ForR(
                            CommandOf(options["command"]) ?? ["Rscript"],
                            (options[Code] ?? options.Required(Script)).Text
                        ),
                        options,
                        analysis
                    )
            ),
            new(
                "external",
                "Your own program in any language, which speaks Sim's protocol.",
                Keys,
                (options, analysis) =>
                    Build(
                        pool,
                        new ChildProgram(
                            CommandOf(options.Required("command"))!,
                            options[Code] is Node code
                                ? [("method" + Path.GetExtension(options[Script]?.Text), code.Text)]
                                : []
                        ),
                        options,
                        analysis
                    )
            ),
        ];

    private static string[]? CommandOf(Node? node) =>
        node is null ? null
        : node.Items is [{ Text.Length: > 0 }, ..] words ? [.. words.Select(word => word.Text)]
        : throw node.Expected("a program");

    private static ExternalMethod Build(ChildProcesses pool, ChildProgram program, Section options, Analysis analysis)
    {
        Term[] terms =
            options["terms"] is Node given
                ? [.. given.Items.Select(term => Term.Parse(term.Text.Replace(" ", ""))).Distinct()]
            : analysis.Model is ParameterTable model
                ? [.. new Substitution(model).Outputs.Select(output => output.Term)]
            : analysis.Scales.Count > 0 ? [.. new ScaleAnalysis(analysis).Terms]
            : [];
        return new ExternalMethod(
            pool,
            program,
            terms.Length > 0
                ? new TermList(terms)
                : throw options.Place.Fault(
                    "without a model or scales, this method needs 'terms': the names of what it estimates."
                ),
            [.. (options["arguments"]?.Entries ?? []).Select(entry => (entry.Key, entry.Value.Text))],
            TimeSpan.FromSeconds(options["timeout"]?.Number(0.01, 1e6) ?? 600)
        );
    }
}
