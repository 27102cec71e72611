using Sim.Estimators.Analyses;
using Sim.Estimators.Fits;
using Sim.Estimators.Inference;
using Sim.Estimators.Losses;
using Sim.Estimators.Normal;
using Sim.Estimators.Scaling;
using Sim.Estimators.Sem;
using Sim.Estimators.Solutions;
using Sim.Estimators.Statistics;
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

    /// <summary>NaN for a term that has none.</summary>
    public double this[Term term] => Raw.GetValueOrDefault(term, double.NaN);

    /// <summary>The derived values, with those that the study gives in their place.</summary>
    public static TrueValues Of(Study study, Condition condition)
    {
        (Node Term, double Value)[] given = [.. study.GivenTruths(condition.Cell)];
        if (given.Length == 0)
        {
            return condition.Truth.Value;
        }

        // Values are often given because none can be derived.
        TrueValues derived = new Faults().Try(() => condition.Truth.Value) ?? new TrueValues([], []);
        Dictionary<Term, double> raw = new(derived.Raw);
        foreach ((Node term, double value) in given)
        {
            raw[Term.Parse(term.Text)] = value;
        }
        return derived with { Raw = raw };
    }

    public static TrueValues Derive(IPopulation population, Analysis analysis)
    {
        if (analysis.Named is NamedModels named)
        {
            return OfEach(named, model => Derive(population, analysis.Of(model)));
        }
        if (analysis.Model is null)
        {
            return OfScales(population, analysis);
        }
        if (analysis.Model.Interactions.Any())
        {
            var truth = new InteractionTruth(analysis.Model, population.Parameters ?? new Dictionary<Term, double>());
            return new TrueValues(truth.Values(), []);
        }
        IStatistics StatisticsOf(IPopulation part, int cases) =>
            analysis.HasOrdered
                ? TrueResponses.Of(part, analysis, cases)
                : new SampleMoments(ScalesOf(part, analysis), cases);
        if (!analysis.IsGrouped)
        {
            return Fitted([StatisticsOf(population, NominalCases)], analysis);
        }

        // Under a wrong model, the groups weigh as they do in the data.
        var grouped = (GroupedPopulation)population;
        int factor = Math.Max(1, NominalCases / grouped.Groups.Sizes.Sum());
        return Fitted(
            [.. grouped.Parts.Zip(grouped.Groups.Sizes, (part, size) => StatisticsOf(part, factor * size))],
            analysis
        );
    }

    private static Moments ScalesOf(IPopulation population, Analysis analysis) =>
        (analysis.Scoring.HasProducts, population) switch
        {
            (false, _) => analysis.Scoring.Transform(population.Moments.Select(analysis.ItemColumns), new Workspace()),
            (true, ResampledPopulation data) => Moments.Of(
                data.ScoresOf(analysis.Scoring, analysis.ItemColumns),
                new Workspace()
            ),
            _ => new ProductMoments(population).Of(analysis.Scales),
        };

    private static TrueValues OfEach(NamedModels named, Func<NamedModel, TrueValues> derive)
    {
        (string Name, TrueValues Truth)[] all = [.. named.Models.Select(model => (model.Name, derive(model)))];
        Dictionary<Term, double> Joined(Func<TrueValues, Dictionary<Term, double>> part) =>
            all.SelectMany(each => part(each.Truth).Select(pair => (pair.Key.In(each.Name), pair.Value)))
                .ToDictionary();
        return new TrueValues(Joined(truth => truth.Raw), Joined(truth => truth.Standardized));
    }

    private static TrueValues OfScales(IPopulation population, Analysis analysis)
    {
        int[] columns = analysis.ItemColumns;
        double[] keys = analysis.Keys;
        Matrix covariance = population.Moments.Select(columns).Covariance;
        var largest = new Matrix(columns.Length, columns.Length);
        for (int j = 0; j < columns.Length; j++)
        {
            for (int k = 0; k < columns.Length; k++)
            {
                covariance[j, k] *= keys[j] * keys[k];
                largest[j, k] = population.LargestCovariance(columns[j], keys[j] < 0, columns[k], keys[k] < 0);
            }
        }
        var covariances = new ItemCovariances(covariance, largest);
        ScaleCoefficient[] coefficients = new ScaleAnalysis(analysis).Coefficients;
        return new TrueValues(coefficients.ToDictionary(each => each.Term, each => each.Of(covariances)), []);
    }

    /// <summary>The model's fit to the scales' population moments. A wrong model gets pseudo-true values.</summary>
    private static TrueValues Fitted(IStatistics[] groups, Analysis analysis)
    {
        var workspace = new Workspace();
        var estimator = new SemEstimator(
            analysis.HasOrdered ? analysis.OfResponses("ulsmv") : analysis,
            SemSteps.MaximumLikelihood(Information.Expected) with
            {
                Loss = analysis.HasOrdered ? ResponseWeights.Unweighted : Likelihood.Of,
                Derived = [],
                Misfit = null,
            }
        );
        SemModel model = estimator.Model;
        Attempt<Solution> attempt = estimator.Solve(groups, workspace);
        if (attempt.Solution is not Solution solution)
        {
            throw model.Table.Syntax.Place.Fault(
                $"the model has no true values, because its fit to the population fails: {attempt.Outcome.Reason}. "
                    + "Check the model against the population."
            );
        }
        Fit fit = estimator.Report(attempt, workspace);
        var truth = new TrueValues(fit.Terms.ToDictionary(term => term, term => WithExactZero(fit[term])), []);
        ImpliedMoments implied = solution.Implied();
        foreach ((Parameter parameter, Slot slot) in model.Table.Parameters.Zip(model.Slots))
        {
            Term term = model.ReportedAs(parameter.Term);
            truth.Standardized[term] = truth[term] * Standardization.FactorOf(slot, implied);
        }
        foreach (
            (Term index, double value) in !analysis.HasOrdered && ExtraTerms.FitMeasures.Any(analysis.Reporting.Asks)
                ? TrueIndices.Of(solution, workspace)
                : []
        )
        {
            truth.Raw.TryAdd(index, value);
        }
        return truth;
    }

    /// <summary>What is left of a zero would make its relative bias a huge number instead of undefined.</summary>
    private static double WithExactZero(Estimate estimate)
    {
        double negligible = estimate.Se > 0 ? 1e-5 * estimate.Se : 1e-12;
        return Math.Abs(estimate.Value) < negligible ? 0 : estimate.Value;
    }
}
