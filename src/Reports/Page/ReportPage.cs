using System.Text;
using Sim.Models.Input;
using Sim.Reports.Comparison;
using Sim.Reports.Figures;
using Sim.Reports.Tables;
using Sim.Simulation.Files;
using Sim.Simulation.Grids;
using Sim.Simulation.Store;
using Sim.Simulation.Summaries;
using Sim.Simulation.Yaml;
using static Sim.Reports.Page.HtmlTable;

namespace Sim.Reports.Page;

/// <summary>A run on one HTML page that needs no other file, no script and no network.</summary>
/// <param name="results">The run.</param>
/// <param name="figures">Its figures.</param>
/// <param name="folder">The run's folder, as the commands on the page should name it.</param>
internal sealed class ReportPage(Results results, IReadOnlyList<Figure> figures, string folder)
{
    private readonly StudyTables tables = new(results);
    private readonly List<Verdict>? verdicts = results.Study.Published is null ? null : Comparer.Compare(results);

    public string ToHtml()
    {
        (string Id, string Title, string Body)[] all =
        [
            ("design", "Design", Design()),
            ("figures", "Figures", string.Concat(figures.Select(Shown))),
            (
                "tables",
                "Tables",
                string.Concat(
                    tables.Specs.Where(spec => spec.Axes is null).SelectMany(spec => tables.All(spec.Id)).Select(Of)
                )
            ),
            ("failures", "Failures", Failures()),
            ("comparison", "Comparison with the paper", Comparison()),
            ("again", "Running it again", Again()),
        ];
        var sections = all.Where(section => section.Body.Length > 0).ToArray();
        using var style = new StreamReader(typeof(ReportPage).Assembly.GetManifestResourceStream("report.css")!);
        return $"""
            <!doctype html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <title>{Escape(results.Study.Title)}</title>
            <style>
            {style.ReadToEnd()}</style>
            </head>
            <body>
            <h1>{Escape(results.Study.Title)}</h1>
            {Paragraph(results.Study.Description)}{Paragraph(
                StudyTables.UnfinishedNote(results.Summary),
                "headline warning"
            )}{Paragraph(verdicts is null ? null : ComparisonTables.Headline(verdicts), "headline")}
            <nav>{string.Concat(sections.Select(section => $"<a href=\"#{section.Id}\">{section.Title}</a>"))}</nav>
            {string.Concat(
                sections.Select(section => $"<h2 id=\"{section.Id}\">{section.Title}</h2>\n{section.Body}")
            )}</body>
            </html>

            """;
    }

    private static string Paragraph(string? text, string style = "") =>
        text is null ? "" : $"<p class=\"{style}\">{Escape(text)}</p>\n";

    private static string Folded(string summary, string body) =>
        $"<details><summary>{Escape(summary)}</summary>\n{body}</details>\n";

    private static string Code(string text) => $"<pre>{Escape(text)}</pre>\n";

    private string Design()
    {
        var whole = new YamlDotNet.Serialization.SerializerBuilder().WithQuotingNecessaryStrings().Build();
        static object? Plain(Node node) =>
            node switch
            {
                ListNode list => list.Values.Select(Plain).ToList(),
                MapNode map => new OrderedDictionary<string, object?>(
                    map.Values.Select(entry => KeyValuePair.Create(entry.Key, Plain(entry.Value)))
                ),
                _ => node.IsNull ? null
                : Numbers.TryParse(node.Text, out double number) && Numbers.Exact(number) == node.Text ? number
                : node.Text,
            };
        return Of(CheckTables.Grid(results.Study) with { Title = "" })
            + Folded(
                "Population, missingness, analysis and methods, as the study declares them",
                Code(
                    whole.Serialize(
                        Plain(
                            results.Study.Source.Tree.Without("title", "description", "tables", "figures", "published")
                        )
                    )
                )
            );
    }

    /// <summary>A figure shrinks to two thirds on a narrow screen, and scrolls beyond that so that its text stays legible.</summary>
    private string Shown(Figure figure) =>
        $"<h3>{Escape(figure.Title)}</h3>\n<figure><img alt=\"{Escape(figure.Title)}\" style=\"max-width:{figure.Width}px;min-width:{2 * figure.Width / 3}px\" "
        + $"src=\"data:image/svg+xml;base64,{Convert.ToBase64String(Encoding.UTF8.GetBytes(figure.Svg))}\"></figure>\n{Paragraph(figure.Note, "note")}"
        + (
            tables.Specs.Any(spec => spec.Id == figure.Id && spec.Axes is not null)
                ? Folded("Its numbers", Of(tables.All(figure.Id).Single() with { Title = "" }))
                : ""
        );

    private string Failures() =>
        Of(StatusTables.Counts(results) with { Title = "Replications by status" })
        + (
            results.Summary.Notes.Failures.Count > 0
                ? Of(StatusTables.Failures(results, folder))
                : Paragraph("No fit failed.")
        );

    private string Comparison() =>
        verdicts is null
            ? ""
            : Paragraph(
                "A value agrees if it is within three standard errors of ours, counting both Monte Carlo errors and the paper's rounding. Firm values are those that are neither misprints nor flagged as doubtful beforehand."
            )
                + Of(ComparisonTables.Counts(verdicts))
                + (
                    verdicts.FindAll(verdict => verdict.Word == Verdict.Differs) is { Count: > 0 } differing
                        ? Of(ComparisonTables.Values(differing) with { Title = "The values that differ" })
                        : ""
                )
                + Folded($"All {verdicts.Count} values", Of(ComparisonTables.Values(verdicts) with { Title = "" }));

    private string Again()
    {
        Request last = results.Run.Manifest.Requests[^1];
        Cell cell = results.Run.Grid.Cells.First(each => results.Run.Plan.Longest(each) > 0);
        string[] where = cell.Key.Length > 0 ? ["--where", cell.At.ToString()] : [];
        string[] commands =
        [
            "# From the stored manifest, into a new folder",
            ShellWords.Join(["sim", "run", folder, "--out", "runs/again", .. last.Arguments()]),
            "# One replication, in detail and with its data",
            ShellWords.Join(["sim", "replay", folder, .. where, "--rep", "1", "--data", "data.csv"]),
            "# The tables and the summary, with no simulation",
            ShellWords.Join(["sim", "tables", folder, "--format", "latex"]),
            ShellWords.Join(["sim", "export", folder, "--summary"]),
        ];
        return Code(string.Join('\n', commands))
            + Paragraph(
                $"Seed {Numbers.Whole(results.Study.Seed)}; computed by Sim {string.Join(", ", results.Run.Manifest.Programs)}.",
                "note"
            );
    }
}
