using Sim.Models.Input;
using Sim.Models.Sem;
using Sim.Models.Syntax;

namespace Sim.Estimators.Regression;

/// <summary>Where one equation's variables and parameters stand in a model.</summary>
internal sealed class EquationLayout
{
    private EquationLayout(SemModel model, int outcome)
    {
        int[] paths = model.PathsInto[outcome];
        Outcome = model.Variables[outcome];
        Variables = [.. paths.Select(path => model.Slots[path].Column), outcome];
        Slopes = [.. paths.Select(path => model.Table.Parameters[path])];
        Coefficients = [.. paths.Append(model.InterceptOf[outcome]).Select(slot => model.Slots[slot].Free)];
        Variance = model.Slots[model.VarianceOf[outcome]].Free;
    }

    public string Outcome { get; }

    /// <summary>The predictors, then the outcome.</summary>
    public int[] Variables { get; }

    public Parameter[] Slopes { get; }

    /// <summary>Among the free parameters: the slopes, then the intercept.</summary>
    public int[] Coefficients { get; }

    /// <summary>The residual variance, among the free parameters.</summary>
    public int Variance { get; }

    /// <summary>Refuses whatever least squares cannot honour.</summary>
    public static (SemModel Model, EquationLayout[] Equations) Of(ParameterTable table)
    {
        string[] outcomes =
        [
            .. table.Parameters.Where(p => p.Kind == TermKind.Regression).Select(p => p.Left).Distinct(),
        ];
        foreach (Parameter parameter in table.Parameters)
        {
            if (ObjectionTo(parameter, table, outcomes) is string what)
            {
                throw parameter.Place.Fault(
                    $"ols cannot fit {what} ('{parameter.Term}'). Remove it, or use ml or fiml."
                );
            }
        }
        if (table.Syntax.Constraints is [Constraint first, ..])
        {
            throw first.Place.Fault("ols cannot honour a constraint. Remove it, or use ml or fiml.");
        }
        var model = new SemModel(table);
        return (model, [.. outcomes.Select(outcome => new EquationLayout(model, model.Variables.IndexOf(outcome)))]);
    }

    private static string? ObjectionTo(Parameter p, ParameterTable table, string[] outcomes)
    {
        bool isOfEquation = outcomes.Contains(p.Left) && (p.Kind != TermKind.Covariance || p.IsVariance);
        return p switch
        {
            _ when p.Sides.Any(table.Latent.Contains) => "a factor",
            _ when !isOfEquation => p.IsDefault ? null : "a parameter outside the equations",
            { Fixed: not null } or { Lower: not null } or { Upper: not null } => "a fixed or bounded parameter",
            { Label: string label } when table.Parameters.Count(other => other.Label == label) > 1 =>
                "equal parameters",
            _ => null,
        };
    }
}
