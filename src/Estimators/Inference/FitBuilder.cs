using Sim.Estimators.Fits;
using Sim.Estimators.Solutions;
using Sim.Models.Sem;
using Sim.Models.Syntax;
using Sim.Numerics;

namespace Sim.Estimators.Inference;

/// <summary>Turns a solution into a fit: the model's outputs with standard errors, then the derived terms.</summary>
internal sealed class FitBuilder<TSolution>
    where TSolution : class, ISolution
{
    private readonly Output[] outputs;
    private readonly ICovariance<TSolution> covariance;
    private readonly IDerivedTerms<TSolution>[] wanted;

    public FitBuilder(
        Output[] outputs,
        ICovariance<TSolution> covariance,
        IReadOnlyList<IDerivedTerms<TSolution>> derived,
        Func<Term, bool> isWanted
    )
    {
        this.outputs = outputs;
        this.covariance = covariance;
        Terms = new TermList([.. outputs.Select(output => output.Term), .. derived.SelectMany(each => each.Terms)]);
        wanted = [.. derived.Where(each => each.Terms.Any(isWanted))];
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
        Matrix? ofFree = covariance.Of(solution, workspace);
        if (ofFree is null)
        {
            fit.Outcome |= Outcome.NoInformation;
        }
        fit.Outcome |= solution.Admissibility();
        ReadOnlySpan<double> free = solution.Free;
        foreach (Output output in outputs)
        {
            fit[output.Term] = new Estimate(output.Value.Evaluate(free), output.StandardError(free, ofFree));
        }
        foreach (IDerivedTerms<TSolution> terms in wanted)
        {
            terms.AddTo(fit, solution, workspace);
        }
        return fit;
    }
}
