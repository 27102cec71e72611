using System.Text.Json.Nodes;
using Sim.Estimators.Analyses;
using Sim.Estimators.Fits;
using Sim.Models.Syntax;
using Sim.Reports.Formats;
using Sim.Simulation.Files;
using Sim.Simulation.Measures;

namespace Sim.Reports.Fits;

/// <summary>Fits for other programs to read.</summary>
internal static class FitOutput
{
    public static IReadOnlyList<string> Columns { get; } = ["estimate", "se", "z", "p", "lower", "upper"];

    /// <summary>The numbers under <see cref="Columns"/>.</summary>
    public static double[] Inference(Estimate estimate, double confidence)
    {
        (double lower, double upper) = Intervals.Limits(estimate, confidence);
        double z = estimate.Value / estimate.Se;
        double p = double.IsInfinity(z) ? double.NaN : Intervals.PValue(estimate);
        return [estimate.Value, estimate.Se, double.IsInfinity(z) ? double.NaN : z, p, lower, upper];
    }

    public static void WriteCsv(IEnumerable<NamedFit> fits, double confidence, TextWriter output)
    {
        var csv = new CsvWriter(output);
        csv.Line(["method", "term", .. Columns, "df", "status"]);
        foreach (NamedFit named in fits)
        {
            foreach ((Term term, Estimate estimate) in named.Fit.Terms.Zip(named.Fit.Estimates))
            {
                csv.Texts(named.Method, term.Text);
                csv.Numbers(Inference(estimate, confidence)).Number(estimate.Df);
                csv.Line(named.Fit.Outcome.Status);
            }
        }
    }

    public static void WriteJson(Sample sample, IEnumerable<NamedFit> fits, TextWriter output)
    {
        var json = new JsonObject
        {
            ["cases"] = sample.Items.Rows,
            ["complete_cases"] = sample.Patterns.CompleteRows,
            ["missing_patterns"] = sample.Patterns.Count,
            ["fits"] = new JsonArray([.. fits.Select(named => FitAsJson(named, sample.Analysis.Reporting.Confidence))]),
        };
        output.Write(json.ToReadable());
    }

    private static JsonObject FitAsJson(NamedFit named, double confidence) =>
        new()
        {
            ["method"] = named.Method,
            ["status"] = named.Fit.Outcome.Status,
            ["reason"] = named.Fit.Outcome.Reason,
            ["cases_used"] = named.Cases,
            ["terms"] = new JsonArray([
                .. named.Fit.Terms.Zip(named.Fit.Estimates, (term, estimate) => TermAsJson(term, estimate, confidence)),
            ]),
        };

    private static JsonObject TermAsJson(Term term, Estimate estimate, double confidence)
    {
        var json = new JsonObject { ["term"] = term.Text };
        foreach ((string column, double value) in Columns.Zip(Inference(estimate, confidence)))
        {
            json[column] = NumberOrNull(value);
        }
        json["df"] = NumberOrNull(estimate.Df);
        return json;
    }

    private static double? NumberOrNull(double value) => double.IsFinite(value) ? value : null;
}
