using Sim.Estimators.Fits;
using Sim.Models.Syntax;

namespace Sim.Simulation.Studies;

/// <summary>What the outcomes of one method in one cell can refer to.</summary>
/// <param name="Method">The method.</param>
/// <param name="TermsOf">The stored terms of any method; null for one that is not there.</param>
/// <param name="TruthOf">The true values.</param>
internal sealed record OutcomeScope(string Method, Func<string, TermList?> TermsOf, Func<Term, double> TruthOf);
