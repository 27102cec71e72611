using Sim.Estimators.Analyses;
using Sim.Numerics;

namespace Sim.Cli.Commands;

/// <summary>A method that the command line names, with its own random stream and what should be said of it.</summary>
internal sealed record ChosenMethod(string Id, IMethod Method, RandomStream Random, IReadOnlyList<string> Cautions);
