using Sim.Estimators.Fits;
using Sim.Models.Sem;
using Sim.Models.Syntax;
using Sim.Numerics;

namespace Sim.Estimators.Sem;

/// <summary>Turns a solution into a fit: the model's outputs, then chisq, df and pvalue, then whatever the method adds.</summary>
internal static class SemReport
{
    public const int TestTerms = 3;

    public static TermList TermsOf(SemModel model, params Term[] more) =>
        new([.. model.Outputs.Select(output => output.Term), Term.ChiSquare, Term.Df, Term.PValue, .. more]);

    /// <summary>The inverse, in place, or null if the matrix is not positive definite to twelve digits.</summary>
    public static Matrix? Invert(Matrix information)
    {
        Span<double> diagonal = stackalloc double[information.Rows];
        for (int i = 0; i < diagonal.Length; i++)
        {
            diagonal[i] = information[i, i];
        }
        bool isPositive = Inverse.TryPositiveDefinite(information);
        for (int i = 0; isPositive && i < diagonal.Length; i++)
        {
            isPositive = information[i, i] * diagonal[i] < 1e12;
        }
        return isPositive ? information : null;
    }

    /// <summary>Writes the estimates, with delta-method standard errors, and notes what is improper about them.</summary>
    public static void AddSolution(Fit fit, ImpliedMoments solution, Matrix? covariance)
    {
        AddOutputs(fit, solution.Model.Outputs, solution.Free, covariance);
        Matrix residuals = solution.Residuals;
        foreach (ref readonly Slot slot in solution.Model.Slots.AsSpan())
        {
            if (slot.IsVariance && residuals[slot.Row, slot.Row] < 0)
            {
                fit.Outcome |= Outcome.NegativeVariance;
            }
            else if (
                slot.Kind == TermKind.Covariance
                && !slot.IsVariance
                && Math.Abs(residuals[slot.Row, slot.Column])
                    > Math.Sqrt(residuals[slot.Row, slot.Row]) * Math.Sqrt(residuals[slot.Column, slot.Column])
            )
            {
                fit.Outcome |= Outcome.CorrelationAboveOne;
            }
        }
    }

    public static void AddOutputs(Fit fit, ReadOnlySpan<Output> outputs, ReadOnlySpan<double> free, Matrix? covariance)
    {
        fit.Outcome |= covariance is null ? Outcome.NoInformation : default;
        for (int i = 0; i < outputs.Length; i++)
        {
            double variance = 0;
            foreach ((int a, Expression first) in outputs[i].Gradient)
            {
                foreach ((int b, Expression second) in outputs[i].Gradient)
                {
                    variance += first.Evaluate(free) * second.Evaluate(free) * (covariance?[a, b] ?? double.NaN);
                }
            }
            fit.Estimates[i] = new Estimate(outputs[i].Value.Evaluate(free), Math.Sqrt(variance));
        }
    }

    public static void AddTest(Fit fit, SemModel model, double chiSquare)
    {
        Span<Estimate> test = fit.Estimates.AsSpan(model.Outputs.Length, TestTerms);

        // Rounding leaves the statistic of a perfect fit a hair off 0.
        chiSquare = chiSquare < (model.Df == 0 ? 1e-6 : 0) ? 0 : chiSquare;
        (test[0], test[1]) = (new Estimate(chiSquare), new Estimate(model.Df));
        test[2] = new Estimate(
            model.Df > 0 && double.IsFinite(chiSquare)
                ? MathNet.Numerics.SpecialFunctions.GammaUpperRegularized(model.Df / 2.0, chiSquare / 2)
                : double.NaN
        );
    }
}
