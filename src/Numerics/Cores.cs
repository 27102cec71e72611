using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;

namespace Sim.Numerics;

/// <summary>
/// The cores that one fit may use. Work is cut so that no sum depends on their number, and so no result does.
/// </summary>
internal sealed class Cores(int count)
{
    public static readonly Cores One = new(1);

    /// <summary>About 50 microseconds of work. Waking another core costs a tenth of that.</summary>
    private const double FewestMultiplyAdds = 1e6;

    public int Count => count;

    public bool AreWorthIt(double multiplyAdds) => count > 1 && multiplyAdds >= FewestMultiplyAdds;

    /// <summary>Does the pieces, starting them in their order.</summary>
    public void ForEach(int pieces, Action<int> work)
    {
        if (count == 1 || pieces == 1)
        {
            for (int piece = 0; piece < pieces; piece++)
            {
                work(piece);
            }
            return;
        }
        int taken = -1;
        void TakePieces(int _)
        {
            for (int piece = Interlocked.Increment(ref taken); piece < pieces; piece = Interlocked.Increment(ref taken))
            {
                work(piece);
            }
        }
        try
        {
            Parallel.For(0, Math.Min(count, pieces), TakePieces);
        }
        catch (AggregateException error)
        {
            ExceptionDispatchInfo.Throw(error.InnerExceptions[0]);
        }
    }

    /// <summary>For pieces that need scratch memory. With one core it is the caller's.</summary>
    public void ForEach(int pieces, Workspace own, Action<int, Workspace> work)
    {
        ConcurrentStack<Workspace> free = new(count == 1 ? [own] : []);
        ForEach(pieces, piece =>
        {
            Workspace workspace = free.TryPop(out Workspace? spare) ? spare : new Workspace();
            using (workspace.Scope())
            {
                work(piece, workspace);
            }
            free.Push(workspace);
        });
    }
}
