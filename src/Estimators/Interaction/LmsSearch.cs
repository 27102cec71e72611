using Sim.Estimators.Fits;
using Sim.Estimators.Normal;
using Sim.Estimators.Solutions;
using Sim.Numerics;

namespace Sim.Estimators.Interaction;

/// <summary>
/// Maximises the likelihood of LMS. An adaptive rule is checked, where its search ends, against one with twice the
/// nodes, and the search goes on with that one until the two agree.
/// </summary>
internal sealed class LmsSearch(LmsModel model, LmsLikelihood likelihood, Workspace workspace)
{
    private const double LogLikelihoodTolerance = 1e-3;

    /// <summary>The distance between the two rules' maxima, in standard errors.</summary>
    private const double EstimateTolerance = 0.01;

    /// <summary>A tenth of the distance from the maximum at which BFGS stops.</summary>
    private const double HarmlessToSearch = 1e-4;

    private static Outcome VanishedVariance =>
        new(Problems.Nonconverged | Problems.NegativeVariance, "a unique variance was driven to 0");

    private static Outcome Inaccurate =>
        new(Problems.Nonconverged, "adaptive quadrature did not reach its accuracy with the most nodes");

    /// <param name="free">The start, and then the last point reached.</param>
    /// <param name="inverse">A first guess of the inverse Hessian.</param>
    public Attempt<ISolution> Minimize(double[] free, Matrix inverse)
    {
        if (!likelihood.Rule.IsAdaptive)
        {
            return Descend(free, inverse);
        }
        LmsRule coarsest = likelihood.Rule;
        double[] second = [.. free];
        Attempt<ISolution> attempt = Refine(free, inverse);
        if (attempt.Solution is not null)
        {
            return attempt;
        }

        // A search can run into a unique variance of 0 on its way to a maximum inside. Fixed nodes keep it away from
        // there, so their solution is a second start.
        likelihood.Rule = coarsest.Fixed;
        ISolution? rough = Descend(second, workspace.Copy(inverse)).Solution;
        if (rough?.InverseInformation(Information.Observed) is not Matrix covariance)
        {
            return attempt;
        }
        likelihood.Rule = coarsest;
        Attempt<ISolution> again = Refine(second, covariance);
        return again.Solution is null ? attempt : again;
    }

    private Attempt<ISolution> Refine(double[] free, Matrix inverse)
    {
        double[] start = [.. free];
        while (likelihood.Rule.Finer is LmsRule finer)
        {
            Attempt<ISolution> attempt = Descend(free, workspace.Copy(inverse));
            Matrix? covariance = attempt.Solution?.InverseInformation(Information.Observed);
            QuadratureError error = ErrorAt(free, finer, covariance ?? inverse);

            // The gradient is only as exact as the rule, so even a negligible error can stall a search.
            bool hasStalled = attempt.Solution is null && !likelihood.HasDiverged(free);
            if (error.IsNegligible && !(hasStalled && error.OfEstimates > HarmlessToSearch))
            {
                return attempt;
            }

            // With a correlation of X and Z beyond 1, the integrand does not exist at the outer nodes.
            if (!double.IsFinite(error.OfLogLikelihood) && attempt.Solution?.Admissibility().IsOk != true)
            {
                return attempt;
            }
            if (likelihood.HasDiverged(free))
            {
                start.CopyTo(free, 0);
            }
            inverse = covariance ?? inverse;
        }
        return new(null, Inaccurate, free);
    }

    private Attempt<ISolution> Descend(double[] free, Matrix inverse)
    {
        var search = new Bfgs(likelihood, free.Length, workspace);
        SearchEnd end = search.Minimize(free, inverse);
        if (likelihood.HasVanishedVariance(free))
        {
            return new(null, VanishedVariance, free);
        }
        if (likelihood.HasLargePath(free))
        {
            return new(null, Outcome.Of(SearchEnd.Diverged), free);
        }
        return end == SearchEnd.Converged
            ? new(new LmsSolution(model, free, search.Value, search.Covariance), Outcome.Ok)
            : new(null, Outcome.Of(end), free);
    }

    /// <summary>Leaves the likelihood with the finer rule.</summary>
    private QuadratureError ErrorAt(double[] free, LmsRule finer, Matrix covariance)
    {
        using Workspace.Mark scope = workspace.Scope();
        Matrix change = workspace.Matrix(1, free.Length);
        Matrix gradient = workspace.Matrix(1, free.Length);
        Matrix step = workspace.Matrix(1, free.Length);
        double value = likelihood.Evaluate(free, gradient.Row(0));
        likelihood.Rule = finer;
        double finerValue = likelihood.Evaluate(free, change.Row(0));
        Vectors.AddScaled(change, -1, gradient);
        Products.Multiply(change, covariance, step);
        return new QuadratureError(Math.Abs(finerValue - value), Math.Sqrt(Math.Abs(Vectors.Dot(change, step))));
    }

    private readonly record struct QuadratureError(double OfLogLikelihood, double OfEstimates)
    {
        public bool IsNegligible => OfLogLikelihood < LogLikelihoodTolerance && OfEstimates < EstimateTolerance;
    }
}
