using Sim.Estimators.Analyses;
using Sim.Estimators.Fits;
using Sim.Estimators.Normal;
using Sim.Estimators.Sem;
using Sim.Estimators.Statistics;
using Sim.Models.Data;
using Sim.Models.Input;
using Sim.Models.Sem;
using Sim.Models.Syntax;
using Sim.Numerics;

namespace Sim.Tests.Estimators.Sem;

/// <summary>Sim's fit of one drawn model, beside lavaan's.</summary>
internal sealed record PairedFit(int Number, DrawnModel Model, Fit Ours, LavaanAnswer Theirs)
{
    /// <summary>Log-likelihoods that differ by less are equally good.</summary>
    private const double AsGoodWithin = 1e-4;

    /// <summary>
    /// Within this in log-likelihood, estimates of one optimum differ by at most 0.002 standard errors.
    /// </summary>
    private const double SameWithin = 1e-6;

    /// <summary>Estimates may differ by this many standard errors, and standard errors by this share.</summary>
    private const double Tolerance = 0.01;

    public double Gain => Ours[Term.LogLikelihood].Value - Theirs.Criterion;

    public bool IsAsGood => Gain > -AsGoodWithin;

    public bool IsBetter => Gain > AsGoodWithin;

    public bool IsSameOptimum => Math.Abs(Gain) < SameWithin;

    public bool IsAdmissible => !Ours.Outcome.Has(Problems.NegativeVariance | Problems.CorrelationAboveOne);

    /// <summary>A factor scaled by its variance has either sign, so sizes are compared.</summary>
    public bool EstimatesAgree =>
        AllTerms((ours, theirs) => Math.Abs(Math.Abs(ours.Value) - Math.Abs(theirs.Value)) <= Allowance(ours));

    /// <summary>lavaan's variance of a parameter that a constraint holds still can be a hair below 0.</summary>
    public bool ErrorsAgree =>
        AllTerms(
            (ours, theirs) =>
                Math.Abs(ours.Se - theirs.Se) <= Allowance(ours) || (ours.Se == 0 && double.IsNaN(theirs.Se))
        );

    /// <summary>lavaan's observed information leaves out the curvature of a constraint.</summary>
    public bool HasComparableErrors =>
        Model.HasUsualVariances && (Model.IsComplete || Given.Model(Model.Syntax).SecondDerivatives.Length == 0);

    /// <summary>The standard errors of lavaan 0.6-14 ignore it. Those of 0.6-20 hold it fixed, as ours do.</summary>
    public bool HasActiveBound =>
        Given.Model(Model.Syntax).Table.Parameters.Any(p => (p.Lower ?? p.Upper) is not null && Ours[p.Term].Se < 1e-9);

    /// <summary>
    /// lavaan can report convergence at a point that breaks an equality, which is a fit of another model.
    /// </summary>
    public bool LavaanKeepsEqualities()
    {
        SemModel model = Given.Model(Model.Syntax);
        Dictionary<Term, double> theirs = Theirs.Estimates.ToDictionary(
            pair => Term.Parse(pair.Key),
            pair => pair.Value.Value
        );
        Output[] outputs = [.. model.Outputs.Where(output => theirs.ContainsKey(output.Term))];
        var free = new double[model.FreeCount];
        foreach (Output output in outputs)
        {
            if (output.Value is Symbol symbol)
            {
                free[symbol.Index] = theirs[output.Term];
            }
        }
        return outputs.All(output =>
            Math.Abs(output.Value.Evaluate(free) - theirs[output.Term]) <= Tolerance * Math.Abs(theirs[output.Term])
        );
    }

    /// <summary>By ML if the data are complete, else by FIML.</summary>
    public static Fit FitOf(DrawnModel drawn)
    {
        SemModel model = Identification.Checked(Given.Model(drawn.Syntax));
        var workspace = new Workspace();
        int[] columns = [.. model.Table.Observed.Select(name => drawn.Columns.IndexOf(name))];
        Matrix data = Dense.Build.Dense(drawn.Data.Rows, columns.Length, (i, j) => drawn.Data[i, columns[j]]).Ours();
        IStatistics statistics = drawn.IsComplete
            ? new SampleMoments(Moments.Of(data, workspace), data.Rows)
            : new IncompleteData(SaturatedFit.Of(data, new EmRule(), workspace), workspace);
        var estimator = new SemEstimator(
            model,
            SemSteps.MaximumLikelihood(Information.Auto),
            new FitRules(),
            new Reporting()
        );
        return estimator.Fit([statistics], workspace);
    }

    public override string ToString() =>
        $"{Number} ({Model.Family}, n = {Model.Data.Rows}, {LavaanAnswer.NameOf(Model)}): gain {Gain:G3}, "
        + $"{Ours.Outcome.Reason ?? "ok"}; lavaan's is {(Theirs.IsAdmissible ? "admissible" : "inadmissible")}";

    /// <summary>An active constraint leaves no standard error, and lavaan meets it to about five digits.</summary>
    private static double Allowance(Estimate ours) => ours.Se > 0 ? Tolerance * ours.Se : 1e-4;

    private bool AllTerms(Func<Estimate, Estimate, bool> agree) =>
        Theirs.Estimates.All(pair => agree(Ours[Term.Parse(pair.Key)], pair.Value));
}
