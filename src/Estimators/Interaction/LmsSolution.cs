using Sim.Estimators.Fits;
using Sim.Estimators.Normal;
using Sim.Estimators.Solutions;
using Sim.Numerics;

namespace Sim.Estimators.Interaction;

/// <summary>The maximum of the LMS likelihood. Only the observed information is at hand there.</summary>
internal sealed class LmsSolution(LmsModel model, double[] free, double minimum, Matrix? inverseHessian) : ISolution
{
    public ReadOnlySpan<double> Free => free;

    public double Minimum => minimum;

    /// <summary>
    /// The search keeps the unique variances positive, and they do not covary. That leaves psi and the matrix of X and
    /// Z.
    /// </summary>
    public Outcome Admissibility()
    {
        double varianceOfZ = Natural(LmsModel.VarZ);
        if (Natural(LmsModel.VarX) < 0 || varianceOfZ < 0 || Natural(LmsModel.Psi) < 0)
        {
            return Outcome.NegativeVariance;
        }
        double covariance = Natural(LmsModel.CovXZ);
        return covariance * covariance > Natural(LmsModel.VarX) * varianceOfZ
            ? Outcome.CorrelationAboveOne
            : Outcome.Ok;
    }

    public Matrix? InverseInformation(Information information)
    {
        if (information == Information.Expected)
        {
            throw new NotSupportedException("LMS has no expected information.");
        }
        return inverseHessian;
    }

    private double Natural(int position) => model.Natural[position].Evaluate(free);
}
