using Sim.Models.Data;
using Sim.Numerics;

namespace Sim.Estimators.Analyses;

/// <summary>Finds a variable that earlier ones determine in the complete cases, if those are enough to tell.</summary>
internal static class Collinearity
{
    /// <summary>A variable is determined when less than this share of its variance is left.</summary>
    private const double ResidualShare = 1e-8;

    /// <summary>A predictor is named when it carries more than this share of that variance.</summary>
    private const double NamedShare = 1e-6;

    /// <summary>A sentence on the first such variable; null if there is none.</summary>
    public static string? Find(Matrix data, int[] variables, IReadOnlyList<string> names, Workspace workspace)
    {
        Matrix complete = CompleteRows(data, variables, workspace);
        if (complete.Rows <= variables.Length + 1)
        {
            return null;
        }
        Matrix covariance = Moments.Of(complete, workspace).Covariance;
        Matrix factor = workspace.Copy(covariance);
        int dependent = Cholesky.FactorSemidefinite(factor, ResidualShare);
        if (dependent <= 0)
        {
            return null;
        }
        double[] slopes = covariance.Row(dependent)[..dependent].ToArray();
        Cholesky.Solve(factor, slopes);
        bool Matters(int j) => slopes[j] * slopes[j] * covariance[j, j] > NamedShare * covariance[dependent, dependent];
        string[] others = [.. Enumerable.Range(0, dependent).Where(Matters).Select(j => $"'{names[variables[j]]}'")];
        if (others.Length == 0)
        {
            return null;
        }
        return $"'{names[variables[dependent]]}' is collinear with {string.Join(", ", others)}: "
            + $"it is a linear function of {(others.Length > 1 ? "them" : "it")}. Leave one out.";
    }

    private static Matrix CompleteRows(Matrix data, int[] variables, Workspace workspace)
    {
        int[] rows = [.. Enumerable.Range(0, data.Rows).Where(i => variables.All(j => !double.IsNaN(data[i, j])))];
        Matrix complete = workspace.Matrix(rows.Length, variables.Length);
        for (int i = 0; i < rows.Length; i++)
        {
            for (int j = 0; j < variables.Length; j++)
            {
                complete[i, j] = data[rows[i], variables[j]];
            }
        }
        return complete;
    }
}
