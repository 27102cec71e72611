using Sim.Estimators.Analyses;
using Sim.Estimators.Fits;
using Sim.Estimators.Statistics;
using Sim.Models.Input;
using Sim.Models.Sem;
using Sim.Numerics;

namespace Sim.Estimators.Sem;

/// <summary>A method for a linear model: a source of statistics, and the steps that follow.</summary>
internal sealed class SemMethod(Analysis analysis, IStatisticsSource statistics, SemSteps steps) : IMethod
{
    private readonly SemEstimator estimator = new(
        WithCorrelates(analysis.Sem, statistics.Correlates),
        steps,
        analysis.Rules,
        analysis.Reporting
    );

    public TermList Terms => estimator.Terms;

    public bool UsesAuxiliary => statistics.UsesAuxiliary;

    public Fit Apply(Sample sample, RandomStream random) =>
        estimator.Fit([.. sample.Groups.Select(statistics.Of)], sample.Scratch, sample.Start);

    private static SemModel WithCorrelates(SemModel model, IReadOnlyList<string> correlates)
    {
        if (correlates.Count == 0)
        {
            return model;
        }

        // A column may have the name of a scale or a factor.
        string Unused(string name) => model.InGroup(0).Variables.Contains(name) ? Unused(name + "'") : name;
        ParameterTable table = model.Source.WithCorrelates([.. correlates.Select(Unused)]);
        if (table.Parameters.Count > Limits.Parameters)
        {
            throw table.Syntax.Place.Fault(
                $"with its {correlates.Count} correlates, the model has more parameters than the limit of "
                    + $"{Limits.Parameters}. Use tsml."
            );
        }
        return new SemModel(table);
    }
}
