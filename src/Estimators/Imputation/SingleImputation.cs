using Sim.Estimators.Analyses;
using Sim.Estimators.Fits;
using Sim.Estimators.Normal;
using Sim.Models.Data;
using Sim.Numerics;

namespace Sim.Estimators.Imputation;

/// <summary>
/// <c>si-mean</c> and <c>si-reg</c>: each missing value is filled in once, and then counts as observed. These are the
/// baselines that better methods are measured against (Little and Rubin, 2002, chapter 4).
/// </summary>
/// <param name="analysis">What follows.</param>
/// <param name="em">For regression imputation, the rule of the EM that gives its coefficients; null for the means.</param>
/// <param name="addsNoise">Whether a normal residual is added to each prediction.</param>
internal sealed class SingleImputation(ICompleteAnalysis analysis, EmRule? em, bool addsNoise) : IImputation
{
    public TermList Terms => analysis.Terms;

    public bool UsesAuxiliary => em is not null;

    public Fit Apply(Sample sample, RandomStream random)
    {
        Fit? fit = null;
        Outcome outcome = sample.CheckCoverage(UsesAuxiliary);
        if (outcome.IsOk)
        {
            outcome = Complete(sample, random, completed => fit = analysis.Analyse(completed, sample));
        }
        return fit ?? new Fit(Terms, outcome);
    }

    public Outcome Complete(Sample sample, RandomStream random, Action<Matrix> completed) =>
        WithinGroups.Impute(sample, count: 1, (group, take) => CompleteGroup(group, random, take), completed);

    private Outcome CompleteGroup(Sample sample, RandomStream random, Action<Matrix> completed)
    {
        Workspace workspace = sample.Scratch;
        using Workspace.Mark scope = workspace.Scope();
        Matrix mean = sample.Summary.Mean;
        Matrix? precision = null;
        if (em is EmRule rule)
        {
            (Moments moments, Outcome outcome) = SaturatedFit
                .Of(sample.Items, rule, workspace, sample.Patterns)
                .Estimates;
            mean = moments.Mean;
            precision = InformationMatrix.Invert(workspace.Copy(moments.Covariance));
            if (!outcome.IsOk || precision is null)
            {
                return outcome.IsOk ? Outcome.SingularData : outcome;
            }
        }
        Matrix items = workspace.Copy(sample.Items);
        for (int pattern = 0; pattern < sample.Patterns.Count; pattern++)
        {
            ReadOnlySpan<int> missing = sample.Patterns.Missing(pattern);
            ReadOnlySpan<int> rows = sample.Patterns.Rows(pattern);
            FillMeans(items, rows, missing, mean);
            if (precision is Matrix k && !missing.IsEmpty)
            {
                AddPredictions(items, rows, missing, (mean, k), random, workspace);
            }
        }
        completed(items);
        return Outcome.Ok;
    }

    private static void FillMeans(Matrix items, ReadOnlySpan<int> rows, ReadOnlySpan<int> missing, Matrix mean)
    {
        foreach (int row in rows)
        {
            foreach (int j in missing)
            {
                items[row, j] = mean[0, j];
            }
        }
    }

    /// <summary>With K_mm = U'U, the solution of K_mm x = U'e - K_mo r has the conditional mean and covariance.</summary>
    private void AddPredictions(
        Matrix items,
        ReadOnlySpan<int> rows,
        ReadOnlySpan<int> missing,
        (Matrix Mean, Matrix Precision) normal,
        RandomStream random,
        Workspace workspace
    )
    {
        using Workspace.Mark scope = workspace.Scope();
        Matrix factor = workspace.Matrix(missing.Length, missing.Length);
        for (int a = 0; a < missing.Length; a++)
        {
            for (int b = a; b < missing.Length; b++)
            {
                factor[a, b] = normal.Precision[missing[a], missing[b]];
            }
        }
        Cholesky.TryFactor(factor);
        Matrix residuals = workspace.Matrix(rows.Length, items.Columns);
        CaseScores.Gather(items, rows, normal.Mean, residuals);
        Span<double> change = workspace.Doubles(missing.Length);
        for (int i = 0; i < rows.Length; i++)
        {
            for (int a = 0; a < missing.Length; a++)
            {
                change[a] = -Vectors.Dot(normal.Precision.Vectors(missing[a]), residuals.Vectors(i));
            }
            for (int a = 0; addsNoise && a < missing.Length; a++)
            {
                Vectors.AddScaled(change[a..], random.Normal(), factor.Row(a)[a..]);
            }
            Cholesky.Solve(factor, change);
            for (int a = 0; a < missing.Length; a++)
            {
                items[rows[i], missing[a]] += change[a];
            }
        }
    }
}
