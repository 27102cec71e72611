namespace Sim.Models.Input;

/// <summary>Collects the faults of independent checks, so that the user sees them all at once.</summary>
internal sealed class Faults
{
    private const int MostShown = 30;
    private readonly List<string> found = [];

    /// <summary>Whether there are so many that looking further would help nobody.</summary>
    public bool IsFull => found.Count >= MostShown;

    public void Add(InputException fault) => found.AddRange([.. fault.Faults.Except(found)]);

    public T? Try<T>(Func<T> check)
    {
        try
        {
            return check();
        }
        catch (InputException fault)
        {
            Add(fault);
            return default;
        }
    }

    public void Try(Action check) =>
        Try(() =>
        {
            check();
            return true;
        });

    public void ThrowIfAny()
    {
        if (found.Count > 0)
        {
            throw new InputException([.. found.Take(MostShown)]);
        }
    }
}
