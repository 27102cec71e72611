using Sim.Estimators.Analyses;
using Sim.Estimators.Fits;
using Sim.Estimators.Solutions;
using Sim.Models.Sem;
using Sim.Numerics;

namespace Sim.Estimators.Inference;

/// <summary>Turns a solution into a fit: the model's outputs with standard errors, then the derived terms.</summary>
internal sealed class FitBuilder<TSolution>
    where TSolution : class, ISolution
{
    private readonly Output[] outputs;
    private readonly ICovariance<TSolution> covariance;
    private readonly IDerivedTerms<TSolution>[] wanted;
    private readonly Reporting reporting;

    public FitBuilder(
        Output[] outputs,
        ICovariance<TSolution> covariance,
        IReadOnlyList<IDerivedTerms<TSolution>> derived,
        Reporting reporting
    )
    {
        this.outputs = outputs;
        this.covariance = covariance;
        this.reporting = reporting;
        Terms = new TermList(outputs.Select(output => output.Term).Union(derived.SelectMany(each => each.Terms)));
        wanted = [.. derived.Where(each => each.Terms.Any(reporting.Wants))];
    }

    public TermList Terms { get; }

    public Fit Build(Attempt<TSolution> attempt, Workspace workspace)
    {
        var fit = new Fit(Terms, attempt.Outcome);
        if (attempt.Solution is not TSolution solution)
        {
            fit.LastValues = attempt.LastPoint is double[] point
                ? outputs.ToDictionary(output => output.Term, output => output.Value.Evaluate(point))
                : null;
            return fit;
        }

        Matrix? ofFree = reporting.WantsErrors ? covariance.Of(solution, workspace) : null;
        if (ofFree is null && reporting.WantsErrors)
        {
            fit.Outcome |= Outcome.NoInformation;
        }
        fit.Outcome |= solution.Admissibility();
        foreach (IDerivedTerms<TSolution> terms in wanted)
        {
            terms.AddTo(fit, solution, ofFree, workspace);
        }

        // These come last, so that a definition with the name of a derived term stays the user's.
        ReadOnlySpan<double> free = solution.Free;
        foreach (Output output in outputs)
        {
            fit[output.Term] = new Estimate(output.Value.Evaluate(free), output.StandardError(free, ofFree));
        }
        if (reporting.KeepsParameters)
        {
            fit.Parameters = new ParameterEstimates(outputs, free.ToArray(), ofFree?.Clone());
        }
        return fit;
    }
}
