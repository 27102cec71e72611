using Sim.Models.Syntax;
using Sim.Simulation.Measures;

namespace Sim.Simulation.Summaries;

/// <summary>
/// One measure in one cell. The method is null for a true value, and the term for a measure of whole fits.
/// </summary>
internal readonly record struct SummaryRow(string? Method, Term? Term, string Measure, Measured Measured, int Used);
