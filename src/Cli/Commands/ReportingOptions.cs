using System.CommandLine;
using Sim.Cli.Shell;
using Sim.Estimators.Analyses;
using Sim.Estimators.Fits;
using Sim.Models.Input;
using Sim.Simulation.Measures;
using Sim.Simulation.Yaml;

namespace Sim.Cli.Commands;

/// <summary>The options that say what <c>sim fit</c> reports.</summary>
internal sealed class ReportingOptions
{
    private readonly Option<bool> fitMeasures = Options.Flag("--fit-measures", "Add the fit indices to CSV and JSON.");

    private readonly Option<bool> standardized = Options.Flag(
        "--standardized",
        "Add standardized values with their standard errors, and R squared."
    );

    private readonly Option<bool> fmi = Options.Flag("--fmi", "Add each parameter's fraction of missing information.");

    private readonly Option<string?> confidence = Options.Text(
        "--confidence",
        "LEVEL",
        "Of the intervals. Default: 0.95."
    );

    public System.CommandLine.Symbol[] Symbols => [fitMeasures, standardized, fmi, confidence];

    /// <param name="parsed">The command line.</param>
    /// <param name="isForPerson">Then the usual indices and standardized values are shown unasked.</param>
    public Reporting Read(ParseResult parsed, bool isForPerson)
    {
        Extras Family(Option<bool> flag, Extras family) => parsed.GetValue(flag) ? family : Extras.None;
        MapNode level = MapNode
            .Empty(new Place(confidence.Name))
            .With(SummaryRules.ConfidenceKey.Name, parsed.GetValue(confidence));
        return new Reporting
        {
            Extras =
                Family(fitMeasures, Extras.FitMeasures)
                | Family(standardized, Extras.Standardized)
                | Family(fmi, Extras.MissingInformation),
            Shown = isForPerson ? Extras.FitMeasures | Extras.Standardized : Extras.None,
            Confidence = SummaryRules.ConfidenceOf(level),
        };
    }
}
