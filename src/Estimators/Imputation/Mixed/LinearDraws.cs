using Sim.Numerics;

namespace Sim.Estimators.Imputation.Mixed;

/// <summary>Bayesian linear regression, and type 1 matching on it (van Buuren, 2018, algorithms 3.1 and 3.3).</summary>
internal static class LinearDraws
{
    /// <summary>False if the regression has no solution.</summary>
    public static bool TryDraw(
        ChainItem item,
        Design design,
        int donors,
        Span<double> draws,
        RandomStream random,
        Workspace workspace
    )
    {
        Matrix root = workspace.Matrix(design.Width, design.Width);
        Products.AddCrossProduct(1, design.Observed, root);
        if (!Cholesky.TryFactor(root))
        {
            return false;
        }
        Span<double> slopes = workspace.Doubles(design.Width);
        for (int i = 0; i < item.Values.Length; i++)
        {
            Vectors.AddScaled(slopes, item.Values[i], design.Observed.Row(i));
        }
        Cholesky.Solve(root, slopes);
        Span<double> fitted = workspace.Doubles(item.Values.Length);
        double squares = 0;
        for (int i = 0; i < fitted.Length; i++)
        {
            fitted[i] = Vectors.Dot(design.Observed.Row(i), slopes);
            squares += Math.Pow(item.Values[i] - fitted[i], 2);
        }

        double sd = Math.Sqrt(squares / random.ChiSquare(fitted.Length - design.Width));
        Design.Perturb(slopes, root, sd, random, workspace);
        for (int i = 0; i < draws.Length; i++)
        {
            double noise = item.Plan.Kind == ConditionalKind.Norm ? sd * random.Normal() : 0;
            draws[i] = Vectors.Dot(design.Missing.Row(i), slopes) + noise;
        }
        if (item.Plan.Kind == ConditionalKind.Pmm)
        {
            Match(item.Values, fitted, Math.Min(donors, fitted.Length), draws, random, workspace);
        }
        return true;
    }

    /// <summary>Replaces each prediction by the value of one of its nearest cases.</summary>
    private static void Match(
        double[] values,
        ReadOnlySpan<double> fitted,
        int donors,
        Span<double> predictions,
        RandomStream random,
        Workspace workspace
    )
    {
        Span<int> cases = workspace.Span<int>(values.Length);
        for (int i = 0; i < cases.Length; i++)
        {
            cases[i] = i;
        }
        Span<double> sorted = workspace.Doubles(cases.Length);
        fitted.CopyTo(sorted);
        sorted.Sort(cases);
        foreach (ref double prediction in predictions)
        {
            int nearest = NthNearest(sorted, prediction, random.Below(donors));

            // Categorical predictors give many ties, and any of the tied cases may give its value.
            int first = CountBelow(sorted, sorted[nearest]);
            int ties = CountBelow(sorted, Math.BitIncrement(sorted[nearest])) - first;
            prediction = values[cases[first + random.Below(ties)]];
        }
    }

    private static int NthNearest(ReadOnlySpan<double> sorted, double value, int rank)
    {
        int above = CountBelow(sorted, value);
        int below = above - 1;
        int chosen = -1;
        for (int step = 0; step <= rank; step++)
        {
            bool isBelow = above == sorted.Length || (below >= 0 && value - sorted[below] < sorted[above] - value);
            (chosen, below, above) = isBelow ? (below, below - 1, above) : (above, below, above + 1);
        }
        return chosen;
    }

    private static int CountBelow(ReadOnlySpan<double> sorted, double value) => ~sorted.BinarySearch(new Below(value));

    /// <summary>Lies just before all entries that equal a value, and equals none.</summary>
    private readonly struct Below(double value) : IComparable<double>
    {
        public int CompareTo(double other) => value <= other ? -1 : 1;
    }
}
