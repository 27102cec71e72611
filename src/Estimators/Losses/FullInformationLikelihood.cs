using Sim.Estimators.Fits;
using Sim.Estimators.Normal;
using Sim.Estimators.Statistics;
using Sim.Models.Data;
using Sim.Models.Sem;
using Sim.Numerics;

namespace Sim.Estimators.Losses;

/// <summary>The normal likelihood of whatever each case has observed (Arbuckle, 1996).</summary>
internal sealed class FullInformationLikelihood : ICaseLikelihood
{
    private readonly IncompleteData data;
    private readonly Expectation step;
    private readonly Workspace workspace;
    private readonly double saturatedValue;

    /// <summary>The moments of the data's variables at the last point.</summary>
    private Moments point;

    private int stepsAtPoint;

    public FullInformationLikelihood(IncompleteData data, Workspace workspace)
    {
        this.data = data;
        this.workspace = workspace;
        step = data.Saturated.Step;

        // Later this would move the E-step away from the solution.
        saturatedValue = data.SaturatedValue;
        if (data.ToData is not null)
        {
            point = Moments.Zero(step.Data.Size, workspace);
        }
    }

    public IStatistics Statistics => data;

    public Information UsualInformation => Information.Observed;

    private Outcome Em => data.Saturated.Estimates.Outcome;

    public Outcome Obstacle(bool isSaturated) => isSaturated || data.Saturated.HasConstant ? Em : Outcome.Ok;

    public double SaturatedValue() => saturatedValue;

    public double Evaluate(Moments implied)
    {
        if (data.ToData is LinearMap map)
        {
            map.Apply(implied, point, workspace);
        }
        else
        {
            point = implied;
        }
        return StepToPoint();
    }

    /// <summary>Fisher's identity: it is that of the complete-data likelihood at the expected sums.</summary>
    public void Gradient(Moments gradient)
    {
        ReturnToPoint();
        using Workspace.Mark scope = workspace.Scope();
        Moments ofData = data.ToData is null ? gradient : Moments.Zero(gradient.Size, workspace);
        Likelihood.Gradient(step.Sums, data.Cases, step.Precision, ofData, workspace);
        data.ToData?.PullBack(ofData, gradient, workspace);
    }

    public void AddHessian(ModelDerivatives derivatives, bool observed, Matrix hessian)
    {
        using Workspace.Mark scope = workspace.Scope();
        Matrix information = InformationInMoments(observed);
        Vectors.AddScaled(hessian, 1, Products.Sandwich(Jacobian(derivatives), information, workspace));
    }

    public Matrix Weight()
    {
        Matrix weight = InformationInMoments(observed: false);
        Vectors.Scale(weight, 1.0 / data.Cases);
        if (data.ToData is not LinearMap map)
        {
            return weight;
        }
        Matrix identity = workspace.Matrix(weight.Rows, weight.Rows);
        identity.SetIdentity();
        return Products.Sandwich(map.Jacobian(identity, workspace), weight, workspace);
    }

    /// <summary>The derivatives of the packed moments of the data's variables.</summary>
    public Matrix Jacobian(ModelDerivatives derivatives) =>
        data.ToData?.Jacobian(derivatives.Jacobian(), workspace) ?? derivatives.Jacobian();

    public Matrix ScoreProducts(ModelDerivatives derivatives)
    {
        ReturnToPoint();
        Matrix cases = data.Saturated.Data;
        return CaseScores.OuterProducts(
            cases,
            step.Data.Source,
            point.Mean,
            step.Precision,
            Jacobian(derivatives),
            workspace
        );
    }

    public double SaturatedTrace() =>
        data.Sandwich.InverseInformation is Matrix inverse
            ? Vectors.Dot(inverse, data.Sandwich.ScoreProducts)
            : double.NaN;

    private double StepToPoint()
    {
        double value = step.Evaluate(point);
        stepsAtPoint = step.Steps;
        return value;
    }

    /// <summary>The saturated and the baseline model share the E-step, and may have moved it.</summary>
    private void ReturnToPoint()
    {
        if (step.Steps != stepsAtPoint)
        {
            StepToPoint();
        }
    }

    private Matrix InformationInMoments(bool observed)
    {
        ReturnToPoint();
        Matrix information = SaturatedInformation.Upper(step, Conditioning.None(step.Data.Size), observed, workspace);
        information.MirrorUpper();
        return information;
    }
}
