using Sim.Reports.Formats;

namespace Sim.Benchmarks;

/// <summary>A figure that was measured several times.</summary>
internal sealed class Rounds(IEnumerable<double> values)
{
    private readonly double[] sorted = [.. values.Order()];

    public double Median => sorted[sorted.Length / 2];

    /// <summary>The median, the least and the most.</summary>
    public Field[] Fields(int digits) =>
        [Field.Of(Median, digits), Field.Of(sorted[0], digits), Field.Of(sorted[^1], digits)];
}
