using System.Text;
using Sim.Models.Input;
using Sim.Reports.Comparison;
using Sim.Reports.Figures;
using Sim.Reports.Formats;
using Sim.Reports.Tables;
using Sim.Simulation.Files;
using Sim.Simulation.Grids;
using Sim.Simulation.Store;
using Sim.Simulation.Summaries;
using Sim.Simulation.Tables;
using Sim.Simulation.Yaml;

namespace Sim.Reports.Page;

/// <summary>A run on one HTML page that needs no other file, no script and no network.</summary>
/// <param name="results">The run.</param>
/// <param name="figures">Its figures.</param>
/// <param name="folder">The run's folder, as the commands on the page should name it.</param>
/// <param name="compared">Its verdicts, if it has a paper.</param>
/// <param name="counterpart">Those under the other readings of that paper, if they were run.</param>
internal sealed class ReportPage(
    Results results,
    IReadOnlyList<Figure> figures,
    string folder,
    ComparedRun? compared,
    ComparedRun? counterpart
)
{
    private readonly StudyTables tables = new(results);
    private readonly List<Verdict>? verdicts = compared?.Verdicts.ToList();

    public string ToHtml()
    {
        PageSection[] all =
        [
            new("design", "Design", Design()),
            new("figures", "Figures", string.Concat(figures.Select(FigureWithNumbers))),
            new("tables", "Tables", DeclaredTables()),
            new("failures", "Failures", Failures()),
            new("comparison", "Comparison with the paper", Comparison()),
            new("again", "Running it again", RunningAgain()),
        ];
        PageSection[] sections = [.. all.Where(section => section.Body.Length > 0)];
        string title = Html.Escape(results.Study.Title);
        string links = string.Concat(sections.Select(section => section.Link));
        string body = string.Concat(sections.Select(section => section.Heading + section.Body));
        return $"""
            <!doctype html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <title>{title}</title>
            <style>
            {StyleSheet()}</style>
            </head>
            <body>
            <h1>{title}</h1>
            {Introduction()}
            <nav>{links}</nav>
            {body}</body>
            </html>

            """;
    }

    private static string StyleSheet()
    {
        using var reader = new StreamReader(typeof(ReportPage).Assembly.GetManifestResourceStream("report.css")!);
        return reader.ReadToEnd();
    }

    private static string Untitled(Table table) => HtmlTable.Of(table with { Title = "" });

    /// <summary>
    /// A figure shrinks to two thirds on a narrow screen, and scrolls beyond that so that its text stays legible.
    /// </summary>
    private static string Image(Figure figure)
    {
        int leastWidth = 2 * figure.Width / 3;
        string style = $"max-width:{figure.Width}px;min-width:{leastWidth}px";
        string source = "data:image/svg+xml;base64," + Convert.ToBase64String(Encoding.UTF8.GetBytes(figure.Svg));
        return $"<figure><img alt=\"{Html.Escape(figure.Title)}\" style=\"{style}\" src=\"{source}\"></figure>\n";
    }

    private string Introduction()
    {
        string? headline = compared is null ? null : Headline.Of(compared, counterpart);
        return Html.Paragraph(results.Study.Description)
            + Html.Paragraph(StatusTables.UnfinishedNote(results.Summary), "headline warning")
            + Html.Paragraph(headline, "headline");
    }

    private string Design()
    {
        const string summary = "Population, missingness, analysis and methods, as the study declares them";
        MapNode design = results.Study.Source.Tree.Without("title", "description", "tables", "figures", "published");
        return Untitled(CheckTables.Grid(results.Study)) + Html.Folded(summary, Html.Code(YamlText.Of(design)));
    }

    private string FigureWithNumbers(Figure figure)
    {
        string html = Html.Subheading(figure.Title) + Image(figure) + Html.Paragraph(figure.Note, "note");
        bool isDeclared = tables.Specs.Any(spec => spec.Id == figure.Id && spec.Axes is not null);
        if (isDeclared)
        {
            html += Html.Folded("Its numbers", Untitled(tables.All(figure.Id).Single()));
        }
        return html;
    }

    private string DeclaredTables()
    {
        IEnumerable<TableSpec> specs = tables.Specs.Where(spec => spec.Axes is null);
        return string.Concat(specs.SelectMany(spec => tables.All(spec.Id)).Select(HtmlTable.Of));
    }

    private string Failures()
    {
        string counts = HtmlTable.Of(StatusTables.Counts(results) with { Title = "Replications by status" });
        if (results.Summary.Notes.Failures.Count == 0)
        {
            return counts + Html.Paragraph("No fit failed.");
        }
        return counts + HtmlTable.Of(StatusTables.Failures(results, folder));
    }

    private string Comparison()
    {
        if (verdicts is null)
        {
            return "";
        }
        string html = Html.Paragraph(
            "A value agrees if it is within three standard errors of ours, counting both Monte Carlo errors and the "
                + "paper's rounding. Firm values are those that are neither misprints nor flagged as doubtful. Many of those flags were set because a prototype had missed the value."
        );
        html += HtmlTable.Of(ComparisonTables.Counts(verdicts));
        List<Verdict> differing = verdicts.FindAll(verdict => verdict.Word == Verdict.Differs);
        if (differing.Count > 0)
        {
            html += HtmlTable.Of(ComparisonTables.Values(differing) with { Title = "The values that differ" });
        }
        return html + Html.Folded($"All {verdicts.Count} values", Untitled(ComparisonTables.Values(verdicts)));
    }

    private string RunningAgain()
    {
        Request last = results.Run.Manifest.Requests[^1];
        Cell cell = results.Study.Grid.Cells.First(each => results.Run.Plan.MostReplications(each) > 0);
        string[] where = cell.Key.Length > 0 ? ["--where", cell.At.ToString()] : [];
        string[] commands =
        [
            "# From the stored manifest, into a new folder",
            ShellWords.ForUnix([
                "sim",
                last.Search is null ? "run" : "plan",
                folder,
                "--out",
                "runs/again",
                .. last.Arguments(),
            ]),
            "# One replication, in detail and with its data",
            ShellWords.ForUnix(["sim", "replay", folder, .. where, "--rep", "1", "--data", "data.csv"]),
            "# The tables and the summary, with no simulation",
            ShellWords.ForUnix(["sim", "tables", folder, "--format", "latex"]),
            ShellWords.ForUnix(["sim", "export", folder, "--summary"]),
        ];
        string versions = string.Join(", ", results.Run.Manifest.Programs);
        string origin = $"Seed {Numbers.Whole(results.Study.Seed)}; computed by Sim {versions}.";
        return Html.Code(string.Join('\n', commands)) + Html.Paragraph(origin, "note");
    }

    private sealed record PageSection(string Id, string Title, string Body)
    {
        public string Link => $"<a href=\"#{Id}\">{Title}</a>";

        public string Heading => $"<h2 id=\"{Id}\">{Title}</h2>\n";
    }
}
