using Sim.Estimators.Analyses;
using Sim.Estimators.Fits;
using Sim.Estimators.Normal;
using Sim.Estimators.Sem;
using Sim.Models.Data;
using Sim.Numerics;

namespace Sim.Estimators.TwoStage;

/// <summary>
/// <c>tsml</c> (Savalei and Bentler, 2009; Savalei and Rhemtulla, 2017): complete-data ML on the moments of stage 1,
/// with sandwich standard errors and the residual-based test of Browne (1984).
/// </summary>
internal sealed class TwoStageMl(Analysis analysis, EmRule em) : IMethod
{
    public TermList Terms { get; } = FirstStage.TermsOf(analysis);

    public bool UsesAuxiliary => true;

    public Fit Apply(Sample sample, RandomStream random)
    {
        Workspace workspace = sample.Scratch;
        FirstStage stage = FirstStage.Of(sample, em);
        var fit = new Fit(Terms, stage.Outcome) { Cases = stage.Cases };
        var likelihood = new CompleteLikelihood(stage.Moments, stage.Cases, workspace);
        var search = new SemSearch(analysis.Sem, likelihood, analysis.Rules, workspace);
        Outcome second = CompleteLikelihood.IsSingular(stage.Moments.Covariance, workspace)
            ? Outcome.SingularData
            : search.Start(stage.Moments);
        fit.Outcome |= second;
        if (!second.IsOk)
        {
            return fit;
        }
        if (stage is not { Omega: Matrix omega, Weight: Matrix weight })
        {
            SemReport.AddSolution(fit, search.Implied, null);
            return fit;
        }
        Matrix delta = search.Derivatives.Jacobian();
        SemReport.AddSolution(fit, search.Implied, Sandwich(delta, likelihood.Precision, omega, workspace));
        SemReport.AddTest(
            fit,
            analysis.Sem,
            stage.TestFactor * ResidualStatistic(stage, search.Implied.Observed, delta, weight, workspace)
        );
        return fit;
    }

    /// <summary>A Omega A', with A = (Delta' H Delta)^-1 Delta' H.</summary>
    private static Matrix? Sandwich(Matrix delta, Matrix precision, Matrix omega, Workspace workspace)
    {
        Matrix weighted = workspace.Matrix(delta.Rows, delta.Columns),
            information = workspace.Matrix(delta.Columns, delta.Columns);
        Products.AddProduct(1, SaturatedInformation.OfOneCase(precision, workspace), delta, weighted);
        Products.AddTransposeProduct(1, delta, weighted, information);
        return SemReport.Invert(information) is Matrix bread
            ? Products.Sandwich(bread, Products.Sandwich(weighted, omega, workspace), workspace)
            : null;
    }

    /// <summary>e'W e - e'W Delta (Delta'W Delta)^-1 Delta'W e.</summary>
    private static double ResidualStatistic(
        FirstStage stage,
        Moments implied,
        Matrix delta,
        Matrix weight,
        Workspace workspace
    )
    {
        Matrix residuals = workspace.Matrix(1, delta.Rows),
            weighted = workspace.Matrix(1, delta.Rows),
            along = workspace.Matrix(1, delta.Columns);
        stage.Residuals(implied, residuals, workspace);
        Products.AddProduct(1, residuals, weight, weighted);
        Products.AddProduct(1, weighted, delta, along);
        Matrix normal = Products.Sandwich(delta, weight, workspace),
            solved = workspace.Copy(along);
        if (!Cholesky.TryFactor(normal))
        {
            return double.NaN;
        }
        Cholesky.Solve(normal, solved.Row(0));
        return Vectors.Dot(weighted, residuals) - Vectors.Dot(along, solved);
    }
}
