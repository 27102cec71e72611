using Sim.Models.Input;

namespace Sim.Simulation.Planning;

/// <summary>
/// Decides where one search spends its replications. It first widens until the target lies between two levels. Then each
/// round doubles what has been spent, most of it at the current answer and the rest on its two sides, which give the slope.
/// Its choices depend on the points alone, so a search that is begun again retraces its steps.
/// </summary>
internal sealed class LevelSearch
{
    private const int ScoutReplications = 100;
    private const int MostLevelsWithoutValue = 6;
    private const int FirstShare = 32;
    private const double SideShare = 0.15;

    /// <summary>
    /// The sides lie where the measure differs by this many SDs of one replication, within the next two limits in
    /// steps.
    /// </summary>
    private const double SideEffect = 0.2;
    private const int NearestSide = 2;
    private const int FarthestSide = 14;
    private const double ClearGap = 3;

    private readonly Lattice lattice;
    private readonly CurveTarget target;
    private readonly int budget;
    private readonly SortedDictionary<int, int> replications = [];
    private int spent;

    public LevelSearch(Lattice lattice, CurveTarget target, int budget, IEnumerable<int> start)
    {
        this.lattice = lattice;
        this.target = target;
        this.budget = budget;
        foreach (int index in start)
        {
            replications[index] = ScoutReplications;
        }
    }

    /// <summary>What is wanted so far, by position in the lattice.</summary>
    public IReadOnlyDictionary<int, int> Replications => replications;

    /// <summary>Asks for another round, or returns false.</summary>
    /// <param name="all">A point for each level of <see cref="Replications"/>, in order.</param>
    public bool TryExtend(IReadOnlyList<CurvePoint> all)
    {
        CurvePoint[] points = [.. all.Where(CurveTarget.IsInformative)];
        if (spent >= budget)
        {
            return false;
        }

        // Where every fit failed, more cases may help.
        if (points.Length == 0)
        {
            return replications.Count < MostLevelsWithoutValue && TryWiden(1);
        }

        var curve = new MonotoneCurve(Linked(points));
        if (curve.Crossing(target.Y) is not double crossing)
        {
            bool MayGo(int side) =>
                (!curve.HasClearDirection || curve.SideOf(target.Y) == side) && (side > 0 || points[0] == all[0]);
            bool widensDown = MayGo(-1) && TryWiden(-1);
            bool widensUp = MayGo(1) && TryWiden(1);
            return widensDown || widensUp || TryConfirm(points);
        }

        double side = SideOf(curve, crossing, points);
        double centre = FitAround(crossing, side, points) is { Root: not double.NaN } fit ? fit.Root : crossing;
        int round = NextRound();
        int atSide = Math.Max(ScoutReplications / 4, (int)(SideShare * round));
        Add(lattice.Nearest(centre), Math.Max(atSide, round - 2 * atSide));
        Add(Math.Max(0, Math.Min(lattice.Nearest(centre) - 1, lattice.Nearest(centre - side))), atSide);
        Add(
            Math.Min(lattice.Levels.Count - 1, Math.Max(lattice.Nearest(centre) + 1, lattice.Nearest(centre + side))),
            atSide
        );
        return true;
    }

    public SearchAnswer Answer(IReadOnlyList<CurvePoint> all)
    {
        CurvePoint[] points = [.. all.Where(CurveTarget.IsInformative)];
        var answer = new SearchAnswer(lattice, target, all);
        if (points.Length == 0)
        {
            return answer;
        }

        var curve = new MonotoneCurve(Linked(points));
        return curve.Crossing(target.Y) is double crossing
            ? answer with
            {
                Fit = FitAround(crossing, SideOf(curve, crossing, points), points),
                IsCrossed = true,
            }
            : answer;
    }

    private LinkedPoint[] Linked(CurvePoint[] points) => Array.ConvertAll(points, point => target.Link(point, lattice));

    private LocalCurve? FitAround(double centre, double side, CurvePoint[] points)
    {
        double reach = 2 * side + lattice.Step;
        int nearest = lattice.Nearest(centre);
        int last = lattice.Levels.Count - 1;
        double from = Math.Clamp(centre - reach, lattice.PositionOf(0), lattice.PositionOf(Math.Max(0, nearest - 1)));
        double to = Math.Clamp(
            centre + reach,
            lattice.PositionOf(Math.Min(last, nearest + 1)),
            lattice.PositionOf(last)
        );
        return LocalCurve.Of(Linked(points), from, to, target.Y);
    }

    /// <summary>Measured at twice the effect, where the noise of the curve matters less.</summary>
    private double SideOf(MonotoneCurve curve, double crossing, CurvePoint[] points)
    {
        double effect = 2 * SideEffect * target.SdOfOne(points);
        double?[] crossings = [curve.Crossing(target.Y - effect), curve.Crossing(target.Y + effect)];
        double distance = crossings.Average(other => other is double known ? Math.Abs(known - crossing) : null)
            ?? double.MaxValue;
        return Math.Clamp(distance / 2, NearestSide * lattice.Step, FarthestSide * lattice.Step);
    }

    private bool TryWiden(int side)
    {
        int end = side > 0 ? replications.Keys.Last() : replications.Keys.First();
        int next = lattice.Nearest(lattice.PositionOf(end) + side * FarthestSide * lattice.Step);
        return replications.TryAdd(next, ScoutReplications);
    }

    /// <summary>
    /// A level that is within its error of the target gets more replications, until it is on one side for certain.
    /// </summary>
    private bool TryConfirm(CurvePoint[] points)
    {
        double GapOf(CurvePoint point) =>
            Math.Abs(target.Link(point, lattice).Y - target.Y) * Math.Sqrt(target.Link(point, lattice).Weight);
        CurvePoint nearest = points.MinBy(GapOf)!;
        if (GapOf(nearest) > ClearGap)
        {
            return false;
        }

        Add(nearest.Index, NextRound());
        return true;
    }

    private int NextRound()
    {
        int round = Math.Max(Math.Max(ScoutReplications, budget / FirstShare), spent);
        round = budget - spent < round + round / 2 ? budget - spent : round;
        spent += round;
        return round;
    }

    private void Add(int index, int count) =>
        replications[index] = Math.Min(Limits.Replications, replications.GetValueOrDefault(index) + count);
}
