namespace Sim.Generators.Populations;

/// <summary>
/// An item of one trait. The chance of score x is proportional to exp(x B (theta - psi_x)), which is 1 for x = 0.
/// </summary>
internal sealed record MpltItem(int Trait, double Slope, double[] Thresholds)
{
    public double[] Chances(double theta)
    {
        double[] logs = [0, .. Thresholds.Select((psi, x) => (x + 1) * Slope * (theta - psi))];
        double largest = logs.Max();
        double total = logs.Sum(log => Math.Exp(log - largest));
        return [.. logs.Select(log => Math.Exp(log - largest) / total)];
    }
}
