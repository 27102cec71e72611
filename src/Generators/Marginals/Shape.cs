namespace Sim.Generators.Marginals;

/// <summary>The first four moments of a distribution. The kurtosis is the excess over the normal's.</summary>
internal readonly record struct Shape(double Mean, double Sd, double Skewness, double Kurtosis)
{
    public static Shape Of(IReadOnlyList<double> values, IReadOnlyList<double> chances)
    {
        double mean = values.Zip(chances, (value, chance) => value * chance).Sum();
        double second = 0;
        double third = 0;
        double fourth = 0;
        for (int k = 0; k < values.Count; k++)
        {
            double deviation = values[k] - mean;
            double square = chances[k] * deviation * deviation;
            second += square;
            third += square * deviation;
            fourth += square * deviation * deviation;
        }

        return new Shape(mean, Math.Sqrt(second), third / Math.Pow(second, 1.5), fourth / second / second - 3);
    }
}
