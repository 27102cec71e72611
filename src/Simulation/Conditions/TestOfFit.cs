using Sim.Estimators.Fits;
using Sim.Models.Syntax;
using Sim.Simulation.Grids;

namespace Sim.Simulation.Conditions;

/// <summary>The p-value by which a method rejects a model.</summary>
internal static class TestOfFit
{
    /// <summary>A built-in method's bootstrap or scaled test, if it has one. A user's method is judged by <c>pvalue</c>.</summary>
    public static Term Of(MethodRecipe? method, TermList terms) =>
        method is not null && AnalysisCheck.IsBuiltIn(method)
            ? Term.TestsOfFit.FirstOrDefault(terms.Contains, Term.PValue)
            : Term.PValue;
}
