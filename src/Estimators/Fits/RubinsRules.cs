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
            double added = count == 1 ? 0 : (1 + 1.0 / count) * squares / (count - 1);
            double df = (count - 1) * Math.Pow(1 + within / added, 2);
            return new Estimate(mean, Math.Sqrt(within + added), df < MostDf ? df : double.NaN);
        }
    }

    public void Add(Estimate estimate)
    {
        count++;
        double deviation = estimate.Value - mean;
        mean += deviation / count;
        squares += deviation * (estimate.Value - mean);
        within += (estimate.Se * estimate.Se - within) / count;
    }
}
