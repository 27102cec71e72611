using Sim.Estimators.Analyses;
using Sim.Estimators.Fits;
using Sim.Estimators.Normal;
using Sim.Estimators.Scaling;
using Sim.Estimators.Sem;
using Sim.Generators.Populations;
using Sim.Models.Data;
using Sim.Models.Input;
using Sim.Models.Sem;
using Sim.Models.Syntax;
using Sim.Numerics;
using Sim.Simulation.Studies;
using Sim.Simulation.Yaml;

namespace Sim.Simulation.Conditions;

/// <summary>What the analysis would give on the whole population.</summary>
internal sealed record TrueValues(Dictionary<Term, double> Raw, Dictionary<Term, double> Standardized)
{
    /// <summary>The search stops within 1e-6 standard errors, so this nominal size gives nine digits.</summary>
    private const int NominalCases = 1_000_000;

    /// <summary>The derived values, with those that the study gives in their place.</summary>
    public static TrueValues Of(Study study, Condition condition)
    {
        (Node Term, double Value)[] given = [.. study.GivenTruths(condition.Cell)];
        TrueValues derived =
            given.Length == 0
                ? condition.Truth.Value
                : new Faults().Try(() => condition.Truth.Value) ?? new TrueValues([], []);
        Dictionary<Term, double> raw = new(derived.Raw);
        Array.ForEach(given, truth => raw[Term.Parse(truth.Term.Text)] = truth.Value);
        return derived with { Raw = raw };
    }

    public static TrueValues Derive(IPopulation population, Analysis analysis) =>
        analysis.Model is null ? OfScales(population, analysis)
        : analysis.Model.Parameters.Any(p => p.IsInteraction)
            ? new TrueValues(
                new InteractionTruth(analysis.Model, population.Parameters ?? new Dictionary<Term, double>()).Values(),
                []
            )
        : Fitted(population.Moments.Select(analysis.ItemColumns), analysis);

    /// <summary>NaN for a term that has none.</summary>
    public double this[Term term] => Raw.GetValueOrDefault(term, double.NaN);

    private static TrueValues OfScales(IPopulation population, Analysis analysis)
    {
        (int[] columns, double[] keys) = (analysis.ItemColumns, analysis.Keys);
        Matrix covariance = population.Moments.Select(columns).Covariance,
            largest = new(columns.Length, columns.Length);
        for (int j = 0; j < columns.Length; j++)
        {
            for (int k = 0; k < columns.Length; k++)
            {
                covariance[j, k] *= keys[j] * keys[k];
                largest[j, k] = population.LargestCovariance(columns[j], keys[j] < 0, columns[k], keys[k] < 0);
            }
        }
        return new TrueValues(
            new ScaleAnalysis(analysis).Coefficients(new ItemCovariances(covariance, largest)).ToDictionary(),
            []
        );
    }

    /// <summary>The model's fit to the population moments of the scales. For a wrong model these are its pseudo-true values.</summary>
    private static TrueValues Fitted(Moments items, Analysis analysis)
    {
        var workspace = new Workspace();
        SemModel model = analysis.Sem;
        Span<double> free = workspace.Doubles(model.FreeCount);
        Fit fit = new MaximumLikelihood(model, analysis.Rules, Information.Expected).FitComplete(
            analysis.Scoring.Transform(items, workspace),
            NominalCases,
            workspace,
            free
        );
        if (fit.Outcome.Has(Problems.Nonconverged | Problems.Singular))
        {
            throw model.Table.Syntax.Place.Fault(
                $"the model has no true values, because its fit to the population fails: {fit.Outcome.Reason}. Check the model against the population."
            );
        }
        var truth = new TrueValues([], []);
        foreach ((Output output, Estimate estimate) in model.Outputs.Zip(fit.Estimates))
        {
            // What is left of a zero would make its relative bias a huge number instead of undefined.
            truth.Raw[output.Term] =
                Math.Abs(estimate.Value) < (estimate.Se > 0 ? 1e-5 * estimate.Se : 1e-12) ? 0 : estimate.Value;
        }
        var implied = new ImpliedMoments(model, workspace);
        implied.TryMoveTo(free);
        foreach ((Parameter parameter, Slot slot) in model.Table.Parameters.Zip(model.Slots))
        {
            double Sd(int variable) => Math.Sqrt(implied.All.Covariance[variable, variable]);
            truth.Standardized[parameter.Term] =
                truth[parameter.Term]
                * slot switch
                {
                    { IsPath: true } => Sd(slot.Column) / Sd(slot.Row),
                    { IsVariance: true } => 1 / implied.All.Covariance[slot.Row, slot.Row],
                    { Kind: TermKind.Intercept } => 1 / Sd(slot.Row),
                    _ => 1
                        / Math.Sqrt(
                            implied.Residuals[slot.Row, slot.Row] * implied.Residuals[slot.Column, slot.Column]
                        ),
                };
        }
        return truth;
    }
}
