using Sim.Models;
using Sim.Numerics;

namespace Sim.Tests.Support;

internal static class Expect
{
    public static void Near(double expected, double actual, double tolerance, string what = "") =>
        Assert.True(
            double.IsFinite(tolerance) && Math.Abs(expected - actual) <= tolerance,
            $"{what}: expected {expected} within {tolerance}, got {actual}"
        );

    /// <summary>Within a tolerance relative to the largest expected entry.</summary>
    public static void Near(Dense expected, Matrix actual, double tolerance = 1e-10)
    {
        Dense differences = expected - actual.Dense();
        double largest = differences.Enumerate().Max(value => double.IsNaN(value) ? double.MaxValue : Math.Abs(value));
        double scale = 1 + expected.Enumerate().Max(Math.Abs);
        Near(0, largest, tolerance * scale, "largest difference");
    }

    /// <summary>As <c>Assert.All</c>, which passes on nothing.</summary>
    public static void Each<T>(IEnumerable<T> items, Action<T> check)
    {
        T[] all = [.. items];
        Assert.NotEmpty(all);
        Assert.All(all, check);
    }

    public static void Fault(Action action, params string[] phrases)
    {
        string message = Assert.Throws<InputException>(action).Message;
        Assert.All(phrases, phrase => Assert.Contains(phrase, message));
    }

    /// <summary>
    /// Checks a property on cases that are the same in every run. CsCheck's own seed fixes only the first.
    /// </summary>
    public static void ForAll<T>(Gen<T> cases, int count, Action<T> property)
    {
        var random = new PCG(1, 20);
        for (int i = 0; i < count; i++)
        {
            T value = cases.Generate(random, null, out _);
            try
            {
                property(value);
            }
            catch (Exception error)
            {
                throw new InvalidOperationException($"The property fails for {value}", error);
            }
        }
    }

    /// <summary>Central differences of a function with several values: a row for each argument.</summary>
    public static Dense Differences(Func<double[], double[]> function, double[] at, double step = 1e-5)
    {
        double[] Moved(int argument, double by)
        {
            double[] point = [.. at];
            point[argument] += by;
            return function(point);
        }

        var rows = new double[at.Length][];
        for (int k = 0; k < at.Length; k++)
        {
            double[] above = Moved(k, step);
            double[] below = Moved(k, -step);
            rows[k] = [.. above.Zip(below, (up, down) => (up - down) / (2 * step))];
        }
        return Dense.Build.DenseOfRowArrays(rows);
    }
}
