namespace Sim.Simulation.Studies;

/// <summary>How a study came by its reading of a paper.</summary>
internal enum Readings
{
    Text,

    /// <summary>Chosen after seeing the printed values, with no free constant.</summary>
    Inferred,

    /// <summary>With a constant that was fitted to the printed values.</summary>
    Fitted,
}
