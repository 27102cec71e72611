using Sim.Estimators.Fits;
using Sim.Models.Data;
using Sim.Numerics;

namespace Sim.Estimators.Ordinal;

/// <summary>The estimates for one variable alone.</summary>
internal abstract class Margin
{
    /// <summary>The positions of its estimates among the packed moments.</summary>
    public int[] Rows { get; protected init; } = [];

    public double Sd { get; protected init; } = 1;

    /// <summary>Why there are no estimates, if there are none.</summary>
    public Outcome Outcome { get; protected init; }

    /// <summary>A row for each estimate, with each case's influence on it.</summary>
    public Matrix Influence { get; protected init; }

    public abstract void Write(Moments moments);
}
