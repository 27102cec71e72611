namespace Sim.Numerics;

internal enum SearchEnd
{
    Converged,
    IterationLimit,
    Diverged,
    NoDescent,
    BadStart,
}
