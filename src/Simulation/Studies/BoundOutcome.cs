using Sim.Estimators.Fits;
using Sim.Models;
using Sim.Models.Formulas;
using Sim.Models.Syntax;

namespace Sim.Simulation.Studies;

/// <summary>One number that an outcome reads of a method's fit.</summary>
internal sealed record OutcomeInput(string Method, string Function, Term? Term, Func<Fit, double> Read);

/// <summary>An outcome, ready for the fits of one method in one cell.</summary>
internal sealed record BoundOutcome(Term Term, Operand Formula, IReadOnlyList<OutcomeInput> Inputs)
{
    /// <summary>Why it has no values here, if it names what is not stored.</summary>
    public InputException? Lack { get; init; }

    public bool IsArithmetic { get; init; }

    /// <summary>One that asks for a status is about failures too, so it is computed in every replication.</summary>
    public bool CountsFailures { get; } = Inputs.Any(input => input.Function == FitReadings.Status);

    /// <param name="fitOf">The replication's fit by a method; null where there is none to use.</param>
    public double Evaluate(Func<string, Fit?> fitOf) =>
        Evaluate((OutcomeInput input) => fitOf(input.Method) is Fit fit ? input.Read(fit) : double.NaN);

    /// <summary>Arithmetic on estimates has the same arithmetic on their true values for its own.</summary>
    public double TrueValue(Func<Term, double> truthOf) =>
        IsArithmetic && Inputs.All(input => input.Function is FitReadings.Value or FitReadings.Truth)
            ? Evaluate((OutcomeInput input) => truthOf(input.Term!))
            : double.NaN;

    private double Evaluate(Func<OutcomeInput, double> read)
    {
        double value = Lack is null ? Formula.Evaluate([.. Inputs.Select(read)]) : double.NaN;
        return double.IsFinite(value) ? value : double.NaN;
    }
}
