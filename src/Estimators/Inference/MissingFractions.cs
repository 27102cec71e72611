using Sim.Estimators.Analyses;
using Sim.Estimators.Fits;
using Sim.Estimators.Losses;
using Sim.Estimators.Normal;
using Sim.Estimators.Solutions;
using Sim.Models.Sem;
using Sim.Models.Syntax;
using Sim.Numerics;

namespace Sim.Estimators.Inference;

/// <summary>
/// <c>fmi[...]</c> of one solution: 1 less the ratio of the sampling variance that complete data would have given to the
/// actual one (Savalei and Rhemtulla, 2012).
/// </summary>
internal sealed class MissingFractions : IDerivedTerms<Solution>
{
    private readonly Output[] outputs;
    private readonly Information information;

    public MissingFractions(SemModel model, Information information, Reporting reporting)
    {
        this.information = information;
        outputs = [.. model.Outputs.Where(output => reporting.Asks(ExtraTerms.FmiOf(output.Term)))];
        Terms = [.. outputs.Select(output => ExtraTerms.FmiOf(output.Term))];
    }

    public IReadOnlyList<Term> Terms { get; }

    public void AddTo(Fit fit, Solution solution, Matrix? covariance, Workspace workspace)
    {
        using Workspace.Mark scope = workspace.Scope();
        ILoss[] complete = [.. solution.Blocks.Select(block => new NormalLikelihood(block.Statistics, workspace))];
        var objective = new Objective(solution.Model, complete, new FitRules(), workspace);
        objective.MoveTo(solution.Free);
        objective.Gradient(workspace.Doubles(solution.Free.Length));
        Information chosen = information == Information.Auto ? solution.Blocks[0].Loss.UsualInformation : information;
        Matrix? ofComplete = new Solution(objective, workspace).InverseInformation(chosen);
        foreach ((Output output, Term term) in outputs.Zip(Terms))
        {
            double ratio =
                output.StandardError(solution.Free, ofComplete) / output.StandardError(solution.Free, covariance);
            fit[term] = new Estimate(1 - ratio * ratio);
        }
    }
}
