using Sim.Estimators.Analyses;
using Sim.Generators.Missingness;
using Sim.Generators.Populations;
using Sim.Models;
using Sim.Numerics;
using Sim.Simulation.Grids;

namespace Sim.Simulation.Conditions;

/// <summary>A cell, built and ready to run. It is immutable, so workers share it.</summary>
internal sealed class Condition(
    Cell cell,
    int cases,
    IPopulation population,
    IReadOnlyList<IMechanism> missingness,
    Analysis analysis,
    IReadOnlyList<BoundMethod> methods
)
{
    private readonly StreamAddress populationStream = cell.Address(cell.PopulationStream);
    private readonly StreamAddress missingnessStream = cell.Address(cell.MissingnessStream);

    public Cell Cell => cell;

    public int Cases => cases;

    public IPopulation Population => population;

    public IReadOnlyList<IMechanism> Missingness => missingness;

    public Analysis Analysis => analysis;

    public IReadOnlyList<BoundMethod> Methods => methods;

    public required Lazy<TrueValues> Truth { get; init; }

    /// <summary>The data of one replication, counted from 1. They live in <paramref name="kept"/>.</summary>
    public Sample Draw(int replication, Workspace kept, Workspace scratch)
    {
        Draw complete = population.Draw(cases, populationStream.Open(replication), kept);
        Matrix data = kept.Copy(complete.Values);
        RandomStream random = missingnessStream.Open(replication);
        foreach (IMechanism mechanism in missingness)
        {
            using Workspace.Mark scope = scratch.Scope();
            mechanism.Delete(complete, data, random, scratch);
        }
        return new Sample(
            analysis,
            new DataSet(population.Variables, data),
            new DataSet(population.Variables, complete.Values),
            kept,
            scratch
        );
    }
}
