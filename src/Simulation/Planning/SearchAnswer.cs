using Sim.Models.Input;

namespace Sim.Simulation.Planning;

/// <summary>What one search found. A count is rounded up, and its limits outwards. What is not known is NaN.</summary>
internal sealed record SearchAnswer(Lattice Lattice, CurveTarget Target, IReadOnlyList<CurvePoint> Points)
{
    public LocalCurve? Fit { get; init; }

    /// <summary>Whether the measure was found on both sides of the target.</summary>
    public bool IsCrossed { get; init; }

    /// <summary>A crossing with no limit on either side is noise.</summary>
    public double Value => double.IsNaN(Lower) && double.IsNaN(Upper) ? double.NaN : LevelAt(Fit?.Root, Math.Ceiling);

    public double Lower => LevelAt(Fit?.Lower, Math.Floor);

    public double Upper => LevelAt(Fit?.Upper, Math.Ceiling);

    /// <summary>The share of replications that the measure could use, near the answer or else at all levels.</summary>
    public double UsedShare
    {
        get
        {
            bool IsNear(CurvePoint point) =>
                Fit is null || (Lattice.PositionOf(point.Index) is double x && x >= Fit.From && x <= Fit.To);
            return (double)Points.Where(IsNear).Sum(point => point.Used) / Points.Where(IsNear).Sum(point => point.Run);
        }
    }

    /// <summary>Why the answer is missing or not to be trusted; null if it is neither.</summary>
    public string? Problem
    {
        get
        {
            CurvePoint[] known = [.. Points.Where(CurveTarget.IsInformative)];
            if (known.Length == 0)
            {
                return "too few replications gave the measure. See 'sim status'";
            }

            if (!IsCrossed)
            {
                string At(CurvePoint point) =>
                    $"{Numbers.Brief(point.Measured.Value)} at {Numbers.Exact(Lattice.Levels[point.Index])}";
                return $"the target was not met: the measure is {At(known[0])} and {At(known[^1])}. Change --range or the target";
            }

            if (double.IsNaN(Value + Lower + Upper))
            {
                return "the measure changes too little near the target to bound the answer. Raise --reps, or widen --range";
            }

            return Fit!.FitsBadly
                ? "the measure is not smooth near the answer, so the interval may be too narrow. Look at the curve"
                : null;
        }
    }

    private double LevelAt(double? position, Func<double, double> round)
    {
        double level = Lattice.LevelAt(position ?? double.NaN);
        return Lattice.IsOfCounts ? round(Math.Round(level, 9)) : level;
    }
}
