using Sim.Simulation.Grids;

namespace Sim.Simulation.Running;

/// <summary>Told how a run is going. Only <see cref="Failed"/> is called from the workers' threads.</summary>
internal interface IRunObserver
{
    /// <summary>Counts the fits that were missing when the workers started.</summary>
    void Progress(long done, long total);

    void Note(string message);

    void Warn(string message);

    void Failed(Cell cell, string method, int replication, Exception error);
}
