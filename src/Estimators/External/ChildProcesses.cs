namespace Sim.Estimators.External;

/// <summary>
/// Keeps users' programs running between fits. A worker borrows one at a time, so there are at most as many as workers.
/// </summary>
internal sealed class ChildProcesses : IDisposable
{
    private readonly Lock gate = new();
    private readonly List<(string Key, ChildProcess Child, bool IsBusy)> children = [];

    public ChildProcess Borrow(ChildProgram program)
    {
        lock (gate)
        {
            int idle = children.FindIndex(entry => !entry.IsBusy && entry.Key == program.Key);
            if (idle >= 0)
            {
                children[idle] = children[idle] with { IsBusy = true };
                return children[idle].Child;
            }
        }
        var child = new ChildProcess(program);
        lock (gate)
        {
            children.Add((program.Key, child, IsBusy: true));
        }
        return child;
    }

    /// <summary>One that has crashed or hangs is ended, and the next fit starts another.</summary>
    public void Return(ChildProcess child, bool isSound)
    {
        lock (gate)
        {
            int at = children.FindIndex(entry => entry.Child == child);
            if (at < 0)
            {
                return;
            }
            if (isSound)
            {
                children[at] = children[at] with { IsBusy = false };
            }
            else
            {
                children.RemoveAt(at);
                child.Dispose();
            }
        }
    }

    public void Dispose()
    {
        lock (gate)
        {
            children.ForEach(entry => entry.Child.Dispose());
            children.Clear();
        }
    }
}
