namespace Sim.Estimators.Normal;

/// <summary>
/// The saturated model as a regression of some variables on others that every case has. Its likelihood is then a
/// product, and the information about the two factors is apart (Anderson, 1957).
/// </summary>
internal sealed record Conditioning(int[] Outcomes, int[] Predictors)
{
    /// <summary>The constant, then the predictors.</summary>
    public int Regressors => Predictors.Length + 1;

    /// <summary>Those of the first outcome, then of the second, and so on.</summary>
    public int Coefficients => Outcomes.Length * Regressors;

    /// <summary>The residual covariances, packed.</summary>
    public int Pairs => Outcomes.Length * (Outcomes.Length + 1) / 2;

    public int Parameters => Coefficients + Pairs;

    /// <summary>With no predictors, the parameters are the packed means and covariances.</summary>
    public static Conditioning None(int variables) => new([.. Enumerable.Range(0, variables)], []);

    public static Conditioning OnComplete(PatternRows data)
    {
        List<int> outcomes = [];
        List<int> predictors = [];
        for (int j = 0; j < data.Size; j++)
        {
            List<int> side = data.Summary.Count[j] == data.Cases ? predictors : outcomes;
            side.Add(j);
        }
        return new([.. outcomes], [.. predictors]);
    }
}
