using Sim.Estimators.Analyses;
using Sim.Estimators.Fits;
using Sim.Models.Data;
using Sim.Models.Sem;
using Sim.Models.Syntax;
using Sim.Numerics;

namespace Sim.Estimators.Resampling;

/// <summary>
/// Any method for a linear model, with the test of Bollen and Stine (1992): the share of resamples, from data that are
/// made to fit the model, whose statistic is at least the sample's.
/// </summary>
internal sealed class BollenStine : MethodWrapper
{
    private readonly IMethod refit;
    private readonly int draws;

    /// <param name="build">Makes the method.</param>
    /// <param name="buildRefit">Makes it without any intervals of its own.</param>
    /// <param name="analysis">What it is made for.</param>
    /// <param name="draws">The number of resamples.</param>
    public BollenStine(Func<Analysis, IMethod> build, Func<Analysis, IMethod> buildRefit, Analysis analysis, int draws)
        : base(build(Asking(analysis, analysis.Reporting)), [Term.BollenStine])
    {
        analysis.RefuseProducts("the Bollen-Stine test");
        this.draws = draws;
        refit = buildRefit(Asking(analysis, new Reporting { IsRead = _ => false }));
        Model = analysis.Sem;
    }

    private SemModel Model { get; }

    public override Fit Apply(Sample sample, RandomStream random)
    {
        Fit fit = ApplyInner(sample, random);
        double statistic = fit[Term.ChiSquare].Value;
        if (!fit.HasEstimates || !(fit[Term.Df].Value > 0) || double.IsNaN(statistic))
        {
            return fit;
        }
        using Workspace.Mark scope = sample.Scratch.Scope();
        ParameterEstimates parameters = fit.Parameters!;
        Moments[] targets = parameters.Implied
            ?? [.. Model.Groups.Select(group => ImpliedAt(group, parameters.Free, sample.Scratch))];
        if (new NullData(refit, targets, isRandom: parameters.Observed is null).From(sample) is not Sample fitting)
        {
            fit.Outcome |= new Outcome(
                Problems.Improper,
                "the data could not be made to fit for the Bollen-Stine test"
            );
            return fit;
        }

        var statistics = new double[draws];
        Array.Fill(statistics, double.NaN);
        var resamples = new Resamples(StreamAddress.From(random), draws);
        resamples.Refit(refit, fitting, parameters.Free, (draw, own) => statistics[draw] = own[Term.ChiSquare].Value);
        int solved = statistics.Count(double.IsFinite);
        if (solved < draws)
        {
            fit.Warn(
                $"{draws - solved} of {draws} draws of the Bollen-Stine test gave no statistic. They are left out."
            );
        }
        if (Bootstrap.AreEnough(solved, draws))
        {
            fit[Term.BollenStine] = new Estimate((double)statistics.Count(each => each >= statistic) / solved);
        }
        else
        {
            fit.Outcome |= new Outcome(Problems.Improper, "most draws of the Bollen-Stine test gave no statistic");
        }
        return fit;
    }

    private static Analysis Asking(Analysis analysis, Reporting reporting) =>
        analysis with
        {
            Reporting = reporting.Reading([Term.ChiSquare]) with { KeepsParameters = true },
        };

    private static Moments ImpliedAt(SemModel model, double[] free, Workspace workspace)
    {
        var implied = new ImpliedMoments(model, workspace);
        implied.TryMoveTo(free);
        return implied.Observed;
    }
}
