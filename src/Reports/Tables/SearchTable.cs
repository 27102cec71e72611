using Sim.Models.Input;
using Sim.Reports.Formats;
using Sim.Simulation.Planning;
using Sim.Simulation.Store;
using Sim.Simulation.Tables;

namespace Sim.Reports.Tables;

/// <summary>The answers of <c>sim plan</c>.</summary>
internal static class SearchTable
{
    private static readonly string[] Columns = ["value", "lower", "upper"];

    public static Table Of(SearchGoal goal, IReadOnlyList<SearchLine> lines)
    {
        string[] factors = FactorsOf(lines);
        Row RowOf(SearchLine line)
        {
            SearchAnswer answer = line.Answer;
            return new Row(
                LabelsOf(line, factors),
                [
                    .. NumbersOf(answer).Select(number => Field.Of(number, answer.Lattice.Digits)),
                    Field.Of(answer.Points.Sum(point => point.Run), 0),
                    Field.Of(answer.UsedShare, 3),
                ]
            );
        }

        return Table.Plain(
            [.. factors, TableSpec.Method],
            [goal.Factor, "lower", "upper", "replications", "usable"],
            lines.Select(RowOf)
        ) with
        {
            Title = $"The {goal.Factor} at which the {goal.Subject} is {Numbers.Exact(goal.Value)}",
            Notes =
            [
                "The limits are a 95% interval for the Monte Carlo error. 'usable' is the share of fits that the measure rests on, near the answer.",
            ],
        };
    }

    public static void WriteCsv(IReadOnlyList<SearchLine> lines, TextWriter output)
    {
        string[] factors = FactorsOf(lines);
        var csv = new CsvWriter(output);
        csv.Line([.. factors, TableSpec.Method, .. Columns]);
        foreach (SearchLine line in lines)
        {
            csv.Texts(LabelsOf(line, factors)).Numbers(NumbersOf(line.Answer)).EndLine();
        }
    }

    public static IEnumerable<string> Warnings(IEnumerable<SearchLine> lines)
    {
        const double Most = 0.95;
        foreach (SearchLine line in lines)
        {
            SearchAnswer answer = line.Answer;
            string subject = line.Others.Levels.Count == 0 ? line.Method : $"{line.Method} in {line.Others}";
            if (answer.Problem is string problem)
            {
                yield return $"For {subject}, {problem}.";
            }
            else if (answer.UsedShare < Most)
            {
                yield return $"For {subject}, only {Numbers.Percent(Math.Round(answer.UsedShare, 2))} of the fits near the answer are usable, and the measure is of those alone.";
            }
        }
    }

    private static string[] FactorsOf(IEnumerable<SearchLine> lines) =>
        [.. lines.SelectMany(line => line.Others.Levels).Select(each => each.Factor).Distinct()];

    private static string[] LabelsOf(SearchLine line, string[] factors) =>
        [.. factors.Select(factor => line.Others[factor]?.Name ?? ""), line.Method];

    private static double[] NumbersOf(SearchAnswer answer) => [answer.Value, answer.Lower, answer.Upper];
}
