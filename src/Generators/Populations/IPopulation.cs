using Sim.Models;
using Sim.Numerics;

namespace Sim.Generators;

/// <summary>A complete sample.</summary>
/// <param name="Values">The data.</param>
/// <param name="Standard">
/// The same variables as standard scores, taken before any cutting into categories. Cutoffs of missingness refer to these.
/// </param>
internal readonly record struct Draw(Matrix Values, Matrix Standard);

/// <summary>A distribution of complete data, with the exact values that estimates are judged against.</summary>
internal interface IPopulation
{
    IReadOnlyList<string> Variables { get; }

    Moments Moments { get; }

    Draw Draw(int cases, RandomStream random, Workspace workspace);
}
