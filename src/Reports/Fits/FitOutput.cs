using System.Text.Json.Nodes;
using Sim.Estimators;
using Sim.Models;
using Sim.Simulation;

namespace Sim.Reports;

/// <summary>One method's result on one data set.</summary>
internal sealed record NamedFit(string Method, IReadOnlyList<string> Terms, Fit Fit, int Cases)
{
    public static NamedFit Of(string method, IReadOnlyList<string> terms, Fit fit, Sample sample) => new(method, terms, fit, fit.Cases ?? sample.Items.Rows);

    public Estimate this[string term] => Terms.IndexOf(term) is >= 0 and int at ? Fit.Estimates[at] : Estimate.Missing;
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
            foreach ((string term, Estimate estimate) in named.Terms.Zip(named.Fit.Estimates))
            {
                csv.Texts(named.Method, term).Numbers(Inference(estimate)).Number(estimate.Df).Line(named.Fit.Outcome.Status);
            }
        }
    }

    public static void WriteJson(Sample sample, IEnumerable<NamedFit> fits, TextWriter output)
    {
        static KeyValuePair<string, JsonNode?> Number(string name, double value) => new(name, double.IsFinite(value) ? value : null);
        static JsonObject Row(string term, Estimate estimate) => new([new("term", term), .. Columns.Zip(Inference(estimate), Number), Number("df", estimate.Df)]);
        var json = new JsonObject
        {
            ["cases"] = sample.Items.Rows,
            ["complete_cases"] = sample.Patterns.CompleteRows,
            ["missing_patterns"] = sample.Patterns.Count,
            ["fits"] = new JsonArray([.. fits.Select(named => new JsonObject
            {
                ["method"] = named.Method,
                ["status"] = named.Fit.Outcome.Status,
                ["reason"] = named.Fit.Outcome.Reason,
                ["cases_used"] = named.Cases,
                ["terms"] = new JsonArray([.. named.Terms.Zip(named.Fit.Estimates, Row)]),
            })]),
        };
        output.Write(json.ToReadable());
    }
}
