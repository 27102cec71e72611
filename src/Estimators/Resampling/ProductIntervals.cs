using Sim.Estimators.Analyses;
using Sim.Estimators.Fits;
using Sim.Models.Sem;
using Sim.Models.Syntax;
using Sim.Numerics;

namespace Sim.Estimators.Resampling;

/// <summary>
/// Any method, with intervals for its indirect effects from the distribution of the product of two normal estimates
/// (MacKinnon, Lockwood and Williams, 2004; Tofighi and MacKinnon, 2011). Other terms keep their Wald intervals.
/// </summary>
/// <param name="build">Makes the method.</param>
/// <param name="analysis">What it is made for.</param>
/// <param name="isStandardized">Whether the standardized quantiles multiply the delta method's error, as in that paper's M.</param>
internal sealed class ProductIntervals(Func<Analysis, IMethod> build, Analysis analysis, bool isStandardized)
    : MethodWrapper(build(analysis.KeepingParameters()), [])
{
    private readonly double tail = (1 - analysis.Reporting.Confidence) / 2;

    /// <summary>Whether an expression is the product of two parameters, or of two sums of them.</summary>
    public static bool IsProduct(Expression value) =>
        value is Binary { Operator: '*' } product
        && IsLinear(product.Left)
        && IsLinear(product.Right)
        && product.Left != product.Right;

    public override Fit Apply(Sample sample, RandomStream random)
    {
        Fit fit = ApplyInner(sample, random);
        if (fit.Parameters is not { Covariance: Matrix covariance } parameters)
        {
            return fit;
        }

        double SeOf(Expression part) => new Output(Term.Named(""), part).StandardError(parameters.Free, covariance);
        foreach (
            Output output in parameters.Outputs.Where(each => each.Term.Kind == TermKind.Named && IsProduct(each.Value))
        )
        {
            (_, Expression left, Expression right) = (Binary)output.Value;
            double ofLeft = SeOf(left);
            double ofRight = SeOf(right);
            double ofBoth = (Math.Pow(SeOf(left + right), 2) - ofLeft * ofLeft - ofRight * ofRight) / 2;
            var product = new NormalProduct(
                (left.Evaluate(parameters.Free), ofLeft),
                (right.Evaluate(parameters.Free), ofRight),
                ofBoth / (ofLeft * ofRight)
            );
            Estimate wald = fit[output.Term];
            double Limit(double share) =>
                isStandardized
                    ? wald.Value + wald.Se * (product.Quantile(share) - product.Mean) / product.Sd
                    : product.Quantile(share);
            Estimate limited = wald with { Lower = Limit(tail), Upper = Limit(1 - tail) };
            fit[output.Term] = double.IsNaN(limited.Lower + limited.Upper) ? new Estimate(limited.Value) : limited;
        }

        return fit;
    }

    private static bool IsLinear(Expression part) =>
        part.Symbols.Any() && part.Symbols.All(symbol => part.Derivative(symbol) is Constant);
}
