using Sim.Estimators.Analyses;
using Sim.Generators.Missingness;
using Sim.Generators.Populations;
using Sim.Models;
using Sim.Models.Data;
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
    private readonly Schema schema = new(population.Variables) { Groups = (population as GroupedPopulation)?.Groups };
    private readonly StreamAddress populationStream = cell.Address(cell.PopulationStream);
    private readonly StreamAddress missingnessStream = cell.Address(cell.MissingnessStream);

    public Cell Cell => cell;

    public int Cases => cases;

    public IPopulation Population => population;

    public IReadOnlyList<IMechanism> Missingness => missingness;

    public Analysis Analysis => analysis;

    public IReadOnlyList<BoundMethod> Methods => methods;

    public required Lazy<TrueValues> Truth { get; init; }

    /// <summary>Each group's own population and missingness; empty without groups.</summary>
    public required IReadOnlyList<Condition> Groups { get; init; }

    /// <summary>The groups, or without any the cell itself.</summary>
    public IReadOnlyList<Condition> Strata => Groups.Count > 0 ? Groups : [this];

    /// <summary>The data of one replication, counted from 1. They live in <paramref name="kept"/>.</summary>
    public Sample Draw(int replication, Workspace kept, Workspace scratch)
    {
        Draw complete = population.Draw(cases, populationStream.Open(replication), kept);
        Matrix data = kept.Copy(complete.Values);
        RandomStream random = missingnessStream.Open(replication);
        int first = 0;
        foreach (Condition stratum in Strata)
        {
            var own = new Draw(
                complete.Values.Slice(first, stratum.Cases),
                complete.Standard.Slice(first, stratum.Cases)
            );
            foreach (IMechanism mechanism in stratum.Missingness)
            {
                using Workspace.Mark scope = scratch.Scope();
                mechanism.Delete(own, data.Slice(first, stratum.Cases), random, scratch);
            }
            first += stratum.Cases;
        }
        return new Sample(analysis, new DataSet(schema, data), new DataSet(schema, complete.Values), kept, scratch);
    }
}
