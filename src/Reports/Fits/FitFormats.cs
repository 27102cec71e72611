using Sim.Estimators.Analyses;
using Sim.Reports.Formats;

namespace Sim.Reports.Fits;

/// <summary>The formats of <c>--format</c> for the fits of one data set.</summary>
internal static class FitFormats
{
    public static IReadOnlyList<string> Names { get; } = ["text", "csv", "json"];

    public static void Write(Sample sample, IReadOnlyList<NamedFit> fits, string format, TextWriter output)
    {
        switch (format)
        {
            case "csv":
                FitOutput.WriteCsv(fits, sample.Analysis.Reporting.Confidence, output);
                break;
            case "json":
                FitOutput.WriteJson(sample, fits, output);
                break;
            default:
                TableFormats.Write(FitTables.Of(sample, fits), format, output);
                break;
        }
    }
}
