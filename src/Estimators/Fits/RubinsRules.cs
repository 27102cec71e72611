namespace Sim.Estimators.Fits;

/// <summary>Combines one quantity over imputations (Rubin, 1987, section 3.1).</summary>
internal struct RubinsRules
{
    /// <summary>Beyond this, t is the normal distribution.</summary>
    private const double MostDf = 1e9;

    private int count;
    private double mean;
    private double squares;
    private double within;

    /// <summary>
    /// The mean, with variance W + (1 + 1/m) B on (m - 1)(1 + W / ((1 + 1/m) B))^2 degrees of freedom.
    /// </summary>
    public readonly Estimate Pooled
    {
        get
        {
            double df = (count - 1) * Math.Pow(1 + within / Added, 2);
            return new Estimate(mean, Math.Sqrt(within + Added), df < MostDf ? df : double.NaN);
        }
    }

    /// <summary>(1 + 1/m) B.</summary>
    private readonly double Added => count == 1 ? 0 : (1 + 1.0 / count) * squares / (count - 1);

    /// <summary>The share of the total variance that the missing values add.</summary>
    private readonly double Lambda => Added / (within + Added);

    /// <summary>With the degrees of freedom of Barnard and Rubin (1999), which never exceed those of complete data.</summary>
    public readonly Estimate PooledInSmallSample(double completeDf)
    {
        double observed = (completeDf + 1) / (completeDf + 3) * completeDf * (1 - Lambda);
        return Pooled with { Df = 1 / (Lambda * Lambda / (count - 1) + 1 / observed) };
    }

    /// <summary>The fraction of missing information (equation 3.1.10), at the pooled degrees of freedom.</summary>
    public readonly double MissingInformation(double df) =>
        double.IsNaN(df) ? Lambda : Lambda + (1 - Lambda) * 2 / (df + 3);

    public void Add(Estimate estimate)
    {
        count++;
        double deviation = estimate.Value - mean;
        mean += deviation / count;
        squares += deviation * (estimate.Value - mean);
        within += (estimate.Se * estimate.Se - within) / count;
    }
}
