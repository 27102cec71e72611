using Sim.Estimators.Analyses;
using Sim.Estimators.Fits;
using Sim.Estimators.Inference;
using Sim.Estimators.Losses;
using Sim.Estimators.Normal;
using Sim.Estimators.Solutions;
using Sim.Estimators.Statistics;
using Sim.Models.Input;
using Sim.Models.Sem;
using Sim.Numerics;

namespace Sim.Estimators.Interaction;

/// <summary>
/// <c>lms</c> with FIML: Gauss-Hermite quadrature over the first factor of X:Z, and observed information. Its loss is
/// no function of moments, so it has a search of its own.
/// </summary>
internal sealed class Lms : IMethod
{
    private readonly LmsModel model;
    private readonly LmsRule rule;
    private readonly FitRules rules;
    private readonly EmRule em;
    private readonly FitBuilder<ISolution> builder;

    /// <summary>The position of each of the linear model's observed variables among the scores.</summary>
    private readonly int[] linearOrder;

    public Lms(Analysis analysis, LmsRule rule, EmRule em)
    {
        analysis.RefuseGroups("lms");
        this.rule = rule;
        rules = analysis.Rules;
        this.em = em;
        model = new LmsModel(analysis.RequiredModel);
        linearOrder = [.. model.Linear.Table.Observed.Select(model.Table.Observed.IndexOf)];
        builder = new(
            model.Outputs,
            new InverseInformation(Information.Observed),
            [new LogLikelihood()],
            analysis.Reporting
        );
    }

    public TermList Terms => builder.Terms;

    public Fit Apply(Sample sample, RandomStream random)
    {
        var data = new IncompleteData(LatentInteraction.SaturatedOf(sample, em), sample.Scratch);
        Fit fit = builder.Build(Solve(data, sample), sample.Scratch);
        fit.Cases = data.Cases;
        return fit;
    }

    private static Matrix? InverseAt(LmsLikelihood likelihood, Span<double> free) =>
        !likelihood.HasVanishedVariance(free) && likelihood.OuterProducts(free) is Matrix outer
            ? InformationMatrix.Invert(outer)
            : null;

    private Attempt<ISolution> Solve(IncompleteData data, Sample sample)
    {
        if (data.Saturated.HasConstant)
        {
            return new(null, data.Saturated.Estimates.Outcome);
        }
        Workspace workspace = sample.Scratch;
        var likelihood = new LmsLikelihood(model, sample.Scores, data.Saturated.Step.Data, workspace)
        {
            Rule = rule,
            LargestPath = rules.StopAbove,
        };
        var free = new double[model.FreeCount];
        var moments = new SampleMoments(data.Moments.Select(linearOrder), data.Cases);
        sample.Start?.CopyTo(free, 0);
        Matrix? atSolution = sample.Start is null ? null : InverseAt(likelihood, free);
        if ((atSolution ?? Start(likelihood, moments, free, workspace)) is not Matrix inverse)
        {
            return new(null, Outcome.Of(SearchEnd.BadStart));
        }
        return new LmsSearch(model, likelihood, workspace).Minimize(free, inverse);
    }

    /// <summary>
    /// Sets the starting values, and returns the inverse of the outer products of the gradients there.
    /// </summary>
    private Matrix? Start(LmsLikelihood likelihood, SampleMoments moments, Span<double> free, Workspace workspace)
    {
        foreach (double[] linear in LinearPoints(moments, workspace))
        {
            for (int k = 0; k < free.Length; k++)
            {
                free[k] = model.StartFrom[k].Evaluate(linear);
            }
            if (InverseAt(likelihood, free) is Matrix inverse)
            {
                return inverse;
            }
        }
        return null;
    }

    /// <summary>The linear model's fit and, in case that is outside the domain, its starting values.</summary>
    private IEnumerable<double[]> LinearPoints(SampleMoments moments, Workspace workspace)
    {
        Attempt<Solution> fitted = new Search(model.Linear, new FitRules(rules.AlignBySum), workspace).Minimize([
            new NormalLikelihood(moments, workspace),
        ]);
        if (fitted.Solution is not null)
        {
            yield return fitted.Solution.Free.ToArray();
        }
        for (int attempt = 0; attempt < StartValues.Attempts; attempt++)
        {
            var point = new double[model.Linear.FreeCount];
            StartValues.Fill(model.Linear, moments.Moments, attempt, point, workspace);
            yield return point;
        }
    }
}
