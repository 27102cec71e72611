using System.Text.Json.Nodes;
using Sim.Estimators.Analyses;
using Sim.Estimators.Fits;
using Sim.Models.Syntax;
using Sim.Reports.Formats;
using Sim.Simulation.Files;
using Sim.Simulation.Measures;

namespace Sim.Reports.Fits;

/// <summary>One method's result on one data set.</summary>
internal sealed record NamedFit(string Method, Fit Fit, int Cases)
{
    public static NamedFit Of(string method, Fit fit, Sample sample) =>
        new(method, fit, fit.Cases ?? sample.Items.Rows);
}

/// <summary>Fits for other programs to read.</summary>
internal static class FitOutput
{
    public static IReadOnlyList<string> Columns { get; } = ["estimate", "se", "z", "p", "lower", "upper"];

    /// <summary>The numbers under <see cref="Columns"/>.</summary>
    public static double[] Inference(Estimate estimate)
    {
        (double lower, double upper) = Intervals.Limits(estimate);
        return [estimate.Value, estimate.Se, estimate.Value / estimate.Se, Intervals.PValue(estimate), lower, upper];
    }

    public static void WriteCsv(IEnumerable<NamedFit> fits, TextWriter output)
    {
        var csv = new CsvWriter(output);
        csv.Line(["method", "term", .. Columns, "df", "status"]);
        foreach (NamedFit named in fits)
        {
            foreach ((Term term, Estimate estimate) in named.Fit.Terms.Zip(named.Fit.Estimates))
            {
                csv.Texts(named.Method, term.Text)
                    .Numbers(Inference(estimate))
                    .Number(estimate.Df)
                    .Line(named.Fit.Outcome.Status);
            }
        }
    }

    public static void WriteJson(Sample sample, IEnumerable<NamedFit> fits, TextWriter output)
    {
        static KeyValuePair<string, JsonNode?> Number(string name, double value) =>
            new(name, double.IsFinite(value) ? value : null);
        static JsonObject Row(Term term, Estimate estimate) =>
            new([new("term", term.Text), .. Columns.Zip(Inference(estimate), Number), Number("df", estimate.Df)]);
        var json = new JsonObject
        {
            ["cases"] = sample.Items.Rows,
            ["complete_cases"] = sample.Patterns.CompleteRows,
            ["missing_patterns"] = sample.Patterns.Count,
            ["fits"] = new JsonArray([
                .. fits.Select(named => new JsonObject
                {
                    ["method"] = named.Method,
                    ["status"] = named.Fit.Outcome.Status,
                    ["reason"] = named.Fit.Outcome.Reason,
                    ["cases_used"] = named.Cases,
                    ["terms"] = new JsonArray([.. named.Fit.Terms.Zip(named.Fit.Estimates, Row)]),
                }),
            ]),
        };
        output.Write(json.ToReadable());
    }
}
