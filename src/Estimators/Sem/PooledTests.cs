using Sim.Estimators.Analyses;
using Sim.Estimators.Fits;
using Sim.Estimators.Inference;
using Sim.Estimators.Solutions;
using Sim.Models.Sem;
using Sim.Models.Syntax;
using Sim.Numerics;

namespace Sim.Estimators.Sem;

/// <summary>
/// The test and the fit indices over imputations, from D3 of the model and of its baseline, or for ordered variables D2. As in
/// semTools, a scaled test divides it by the mean scaling of the completed data sets.
/// </summary>
internal sealed class PooledTests
{
    private readonly SemModel model;
    private readonly IndexTerms indices;
    private readonly BaselineModel? baseline;

    /// <summary>Null if nobody reads anything that is scaled.</summary>
    private readonly MisfitRule? scaled;

    private readonly bool isRead;
    private readonly int df;

    public PooledTests(SemModel model, SemSteps steps, Reporting reporting)
    {
        this.model = model;
        bool isScaled = steps.HasScaledTest;
        NeedsCases = isScaled || model.Responses is not null;
        indices = new IndexTerms(
            reporting,
            isScaled,
            isRobust: isScaled && model.Responses is null,
            hasLikelihood: false
        );
        baseline = indices.NeedsBaseline ? new BaselineModel(model.Source, steps.Loss) : null;
        Terms = [.. ChiSquareTerms.Plain.All, .. isScaled ? ScaledTest.All : [], .. indices.Terms];
        bool needsScaling = indices.NeedsScaling || reporting.KeepsMisfit || ScaledTest.All.Any(reporting.Wants);
        scaled = isScaled && needsScaling ? steps.Misfit : null;
        df = model.Df;
        isRead = reporting.KeepsMisfit || indices.Terms.Count > 0 || (df > 0 && Terms.Any(reporting.Wants));
    }

    public IReadOnlyList<Term> Terms { get; }

    /// <summary>Whether a completed data set's moments are not enough to fit it again.</summary>
    public bool NeedsCases { get; }

    /// <summary>Its sums live in the workspace.</summary>
    public Sums Start(Workspace workspace) => new(this, workspace);

    /// <summary>The tests of one sample, as its completed data sets come in.</summary>
    public sealed class Sums(PooledTests tests, Workspace workspace)
    {
        private readonly ScaledPool? ofModel = tests.isRead ? new(tests.model, workspace) : null;
        private readonly ScaledPool? ofBaseline = tests.baseline is null ? null : new(tests.baseline.Model, workspace);
        private bool hasLostBaseline;

        public void Add(Solution solution)
        {
            ofModel?.Add(solution, tests.scaled);
            if (tests.baseline?.Beside(solution, workspace) is Solution baseline)
            {
                ofBaseline!.Add(baseline, tests.scaled);
            }
            else
            {
                hasLostBaseline = true;
            }
        }

        public void WriteTo(Fit fit, int cases)
        {
            Misfit misfit = ofModel?.Misfit() ?? new Misfit(tests.df == 0 ? 0 : double.NaN, tests.df);
            ChiSquareTerms.Plain.Set(fit, misfit.Statistic, misfit.Df);
            fit.Misfit = misfit;
            if (tests.scaled is not null)
            {
                ScaledTest.Set(fit, misfit);
            }
            if (tests.indices.Terms.Count > 0)
            {
                Misfit? baseline = hasLostBaseline ? null : ofBaseline!.Misfit();
                double perGroup = (double)cases / tests.model.Groups.Count - (tests.model.Responses is null ? 0 : 1);
                tests.indices.Set(fit, misfit, baseline, perGroup);
                tests.indices.SetRobust(fit, misfit, baseline, perGroup);
                tests.indices.Offer(fit, ExtraTerms.Srmr, ofModel!.Srmr());
            }
        }
    }
}
