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

    public static IReadOnlyList<Key> Keys { get; } =
    [
        new(Script, "The script's file, beside the study. The run keeps a copy of its text."),
        new(Code, "In place of a file: the script's text, with each $ doubled.") { IsVerbatim = true },
        new(
            "command",
            "The program and its first arguments, as a list. The script's path is added. Default for r: Rscript."
        )
        {
            IsVerbatim = true,
        },
        new("terms", "The terms that the method estimates. Default: those of the study's model or scales."),
        new("arguments", "Named values that are passed with each data set.") { IsVerbatim = true },
        new("timeout", "The seconds that one fit may take.", "600"),
    ];

    public static IReadOnlyList<Kind<Analysis, IMethod>> All(ChildProcesses children) =>
        [
            new(
                "r",
                "Your own R function, from a data frame to estimates and standard errors.",
                Keys,
                (options, analysis) => Build(children, RProgram(options), options, analysis)
            ),
            new(
                "external",
                "Your own program in any language, which speaks Sim's protocol.",
                Keys,
                (options, analysis) => Build(children, AnyProgram(options), options, analysis)
            ),
        ];

    private static ChildProgram RProgram(Section options)
    {
        string[] command = options["command"] is Node given ? CommandOf(given) : [Rscript.Name];
        Node code = options[Code] ?? options.Required(Script);
        return ExternalMethod.ForR(command, code.Text);
    }

    private static ChildProgram AnyProgram(Section options)
    {
        string[] command = CommandOf(options.Required("command"));
        if (options[Code] is not Node code)
        {
            return new ChildProgram(command, []);
        }
        string fileName = "method" + Path.GetExtension(options[Script]?.Text);
        return new ChildProgram(command, [(fileName, code.Text)]);
    }

    private static string[] CommandOf(Node node)
    {
        IReadOnlyList<Node> words = node.Items;
        if (words.Count == 0 || words[0].Text.Length == 0)
        {
            throw node.Expected("a program");
        }
        return [.. words.Select(word => word.Text)];
    }

    private static ExternalMethod Build(
        ChildProcesses children,
        ChildProgram program,
        Section options,
        Analysis analysis
    )
    {
        Term[] terms = TermsOf(options, analysis);
        if (terms.Length == 0)
        {
            throw options.Place.Fault(
                "without a model or scales, this method needs 'terms': the names of what it estimates."
            );
        }
        IReadOnlyList<Entry> given = options["arguments"]?.Entries ?? [];
        (string, string)[] arguments = [.. given.Select(entry => (entry.Key, entry.Value.Text))];
        double seconds = options.Value("timeout").Number(least: 0.01, most: 1e6);
        return new ExternalMethod(children, program, new TermList(terms), arguments, TimeSpan.FromSeconds(seconds));
    }

    private static Term[] TermsOf(Section options, Analysis analysis)
    {
        if (options["terms"] is Node given)
        {
            return [.. given.Items.Select(term => Term.Parse(term.Text.Replace(" ", ""))).Distinct()];
        }
        static IEnumerable<Term> Of(ParameterTable model) =>
            (
                model.Grouping is null
                    ? new Substitution(
                        model.Ordered.Count > 0 ? model.WithResponses() : model.WithoutProductVariables()
                    ).Outputs
                    : new SemModel(model.WithResponses()).Outputs
            ).Select(output => output.Term);
        if (analysis.Named is NamedModels named)
        {
            return [.. named.Models.SelectMany(model => Of(model.Table).Select(term => term.In(model.Name)))];
        }
        if (analysis.Model is ParameterTable only)
        {
            return [.. Of(only)];
        }
        return analysis.Scales.Count > 0 ? [.. new ScaleAnalysis(analysis).Terms] : [];
    }
}
