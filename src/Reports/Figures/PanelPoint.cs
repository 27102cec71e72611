using Sim.Numerics;
using Sim.Simulation.Measures;

namespace Sim.Reports.Figures;

/// <summary>A value in a declared figure, with the indices of its line and of its level on the x axis.</summary>
internal sealed record PanelPoint(int Line, int Level, Measured Measured, bool IsPartial)
{
    /// <summary>Of its 95% Monte Carlo interval.</summary>
    public double HalfWidth => double.IsFinite(Measured.Mcse) ? Gaussian.Critical * Measured.Mcse : 0;
}
