using Sim.Models.Input;
using Sim.Reports.Formats;
using Sim.Simulation.Studies;

namespace Sim.Reports.Comparison;

/// <summary>A run's verdicts, and how its study reads the paper.</summary>
internal sealed record ComparedRun(string Name, Readings Readings, IReadOnlyList<Verdict> Verdicts)
{
    public const string InferredEnding = "-inferred";

    /// <summary>Whose values it is compared with; null for its paper's own.</summary>
    public string? Source { get; init; }
}

/// <summary>
/// The share of all judged values that agree under the text, and beside it the share under inferred readings.
/// </summary>
internal static class Headline
{
    /// <param name="run">The run.</param>
    /// <param name="counterpart">The same paper under the other readings, if that was run.</param>
    public static string Of(ComparedRun run, ComparedRun? counterpart)
    {
        if (Agreement.Of(run.Verdicts).Judged == 0)
        {
            return "No value could be judged.";
        }
        if (run is { Source: string source, Readings: Readings.Text })
        {
            return $"Against {source}, {Agreement.Of(run.Verdicts)}.";
        }

        ComparedRun[] runs = counterpart is null ? [run] : [run, counterpart];
        IEnumerable<string> shares = runs.OrderBy(each => each.Readings)
            .Select(each => Sentence(each.Readings, each.Verdicts, "paper's"));
        string ofWhich = counterpart is null ? "" : $"In {run.Name}, ";
        return $"{string.Join(' ', shares)} {ofWhich}{Detail(run.Verdicts)}";
    }

    /// <summary>
    /// The studies that are compared with their papers, and apart from them those with another source.
    /// </summary>
    public static IEnumerable<Table> OfAll(IReadOnlyList<ComparedRun> runs)
    {
        ComparedRun[] further = [.. runs.Where(run => run.Source is not null)];
        if (further.Length < runs.Count)
        {
            yield return OfPapers([.. runs.Except(further)]);
        }

        if (further.Length > 0)
        {
            yield return OfPapers(further).WithoutEmptyColumns() with
            {
                Title = "Agreement of the further studies",
                Notes = [.. further.Select(run => $"The values of {run.Name} are from {run.Source}.")],
            };
        }
    }

    /// <summary>A row for each paper. One with no inferred readings counts as it is in both totals.</summary>
    private static Table OfPapers(IReadOnlyList<ComparedRun> runs)
    {
        ComparedRun[] texts = [.. runs.Where(run => run.Readings == Readings.Text)];
        ComparedRun? InferredOf(ComparedRun text) =>
            runs.FirstOrDefault(run =>
                run.Readings == Readings.Inferred && run.Name == text.Name + ComparedRun.InferredEnding
            );
        Verdict[] underText = [.. texts.SelectMany(text => text.Verdicts)];
        Verdict[] underInferred = [.. texts.SelectMany(text => (InferredOf(text) ?? text).Verdicts)];
        bool hasInferred = texts.Any(text => InferredOf(text) is not null);
        Row[] rows =
        [
            .. texts.Select(text => RowOf(text.Name, text.Verdicts, InferredOf(text)?.Verdicts)),
            RowOf("all", underText, hasInferred ? underInferred : null),
        ];
        string[] columns =
        [
            "judged",
            "agree",
            "%",
            "agree if inferred",
            "% if inferred",
            "firm",
            "firm agree",
            "misprints",
        ];
        string inferred = hasInferred ? $" {Sentence(Readings.Inferred, underInferred, "")}" : "";
        return Table.Plain(["study"], columns, rows) with
        {
            Title = "Agreement with the printed values",
            Notes = [Sentence(Readings.Text, underText, "papers'") + inferred],
        };
    }

    private static Row RowOf(string name, IReadOnlyList<Verdict> verdicts, IReadOnlyList<Verdict>? inferred)
    {
        var all = Agreement.Of(verdicts);
        var firm = Agreement.Of(verdicts.Where(verdict => verdict.Published.IsFirm));
        Agreement? other = inferred is null ? null : Agreement.Of(inferred);
        return new Row(
            [name],
            [
                Field.Of(all.Judged, 0),
                Field.Of(all.Agreeing, 0),
                Field.Of(all.Percent, 1),
                Field.Of(other?.Agreeing ?? double.NaN, 0),
                Field.Of(other?.Percent ?? double.NaN, 1),
                Field.Of(firm.Judged, 0),
                Field.Of(firm.Agreeing, 0),
                Field.Of(verdicts.Count(verdict => verdict.Word == Verdict.Misprint), 0),
            ]
        );
    }

    private static string Sentence(Readings readings, IReadOnlyList<Verdict> verdicts, string whose)
    {
        string under = readings switch
        {
            Readings.Text => $"the {whose} text",
            Readings.Inferred => "readings that were chosen after seeing the printed values",
            _ => "a constant that was fitted to the printed values",
        };
        return $"Under {under}, {Agreement.Of(verdicts)}.";
    }

    private static string Detail(IReadOnlyList<Verdict> verdicts)
    {
        var firm = Agreement.Of(verdicts.Where(verdict => verdict.Published.IsFirm));
        var doubtful = Agreement.Of(verdicts.Where(verdict => !verdict.Published.IsFirm));
        string ofFirm =
            firm.Judged == 0
                ? "0 firm values were run."
                : $"{firm.Agreeing} of the {firm.Judged} firm values that were run agree ({Numbers.Fixed(firm.Percent, 1)}%).";
        return doubtful.Judged == 0
            ? ofFirm
            : $"{ofFirm} Of {doubtful.Judged} doubtful ones, {doubtful.Agreeing} agree.";
    }
}
