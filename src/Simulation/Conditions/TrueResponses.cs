using Sim.Estimators.Analyses;
using Sim.Estimators.Ordinal;
using Sim.Generators.Populations;
using Sim.Models.Data;
using Sim.Models.Input;
using Sim.Models.Scales;
using Sim.Models.Sem;
using Sim.Numerics;

namespace Sim.Simulation.Conditions;

/// <summary>
/// The thresholds and moments of the variables that a population cuts into an analysis's ordered ones.
/// </summary>
internal static class TrueResponses
{
    public static ResponseMoments Of(IPopulation population, Analysis analysis, int cases)
    {
        ParameterTable model = analysis.RequiredModel;
        if (population is ResampledPopulation data)
        {
            return new Polychorics(model).Of(
                data.ScoresOf(analysis.Scoring, analysis.ItemColumns),
                new Workspace()
            ) with
            {
                Cases = cases,
            };
        }

        bool IsCut(ScaleItem item) => population.Responses?.IsCut(analysis.Columns.IndexOf(item.Name)) == true;
        Scale? ofCategories = analysis.Scales.FirstOrDefault(scale =>
            !model.Ordered.ContainsKey(scale.Name) && scale.Items.Any(IsCut)
        );
        bool IsResponse(string name) => IsCut(new ScaleItem(name));
        if (
            population.Responses is not Responses cut
            || ofCategories is not null
            || !model.Observed.Where(model.Ordered.ContainsKey).All(IsResponse)
            || analysis.Scoring.HasProducts
        )
        {
            throw model.Syntax.Place.Fault(
                "the model has no true values. Those of ordered variables need a population with 'thresholds', no products, "
                    + "and every cut variable of the model declared ordered. Otherwise give 'true_values'."
            );
        }
        int[] ordered = model.OrderedPositions;
        double[] thresholds = [.. ordered.SelectMany(j => cut.Thresholds[analysis.Columns.IndexOf(model.Observed[j])])];
        Moments moments = analysis.Scoring.Transform(cut.Moments.Select(analysis.ItemColumns), new Workspace()) with
        {
            Thresholds = new Matrix(1, thresholds.Length),
        };
        thresholds.CopyTo(moments.Thresholds.Row(0));
        return new ResponseMoments(moments, cases, ordered);
    }
}
