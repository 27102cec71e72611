using Sim.Estimators.Fits;
using Sim.Estimators.Normal;
using Sim.Estimators.Statistics;
using Sim.Models.Data;
using Sim.Models.Sem;
using Sim.Numerics;

namespace Sim.Estimators.Losses;

/// <summary>Makes the loss of one group.</summary>
internal delegate ILoss LossOf(IStatistics statistics, Workspace workspace);

/// <summary>How far implied moments are from a group's statistics, on the scale of a negative log-likelihood.</summary>
internal interface ILoss
{
    IStatistics Statistics { get; }

    /// <summary>What <see cref="Information.Auto"/> means for this loss.</summary>
    Information UsualInformation => Information.Expected;

    /// <summary>What the value, the weights and the Hessian were divided by, for the sake of the search.</summary>
    double Unit => 1;

    /// <summary>Before it is evaluated: the losses of one objective must share their unit.</summary>
    void UseUnit(double unit) { }

    /// <summary>Why there is no minimum to search for, if that is known beforehand.</summary>
    /// <param name="isSaturated">Whether the model has no degrees of freedom.</param>
    Outcome Obstacle(bool isSaturated);

    /// <summary>The minimum over unrestricted moments; NaN where there is none.</summary>
    double SaturatedValue();

    /// <summary>The value, infinite outside the domain. The members below refer to the last point evaluated.</summary>
    double Evaluate(Moments implied);

    /// <summary>The derivatives in the means and, entry by entry, the covariances.</summary>
    void Gradient(Moments gradient);

    /// <summary>Adds Delta' H Delta, with H the second derivatives in the moments or their expectation.</summary>
    void AddHessian(ModelDerivatives derivatives, bool observed, Matrix hessian);

    /// <summary>The weight matrix: the expectation of H for one case, over the packed moments.</summary>
    Matrix Weight();

    /// <summary>Adds a multiple of the weight matrix times another.</summary>
    void AddWeighted(double factor, Matrix source, Matrix target) =>
        Products.AddProduct(factor, Weight(), source, target);

    /// <summary>The traces of the weight matrix times a symmetric one and, if it is asked for, of that product's square.</summary>
    (double Trace, double OfSquare) Traces(Matrix symmetric, bool withSquare, Workspace workspace)
    {
        Matrix weight = Weight();
        return (
            Vectors.Dot(weight, symmetric),
            withSquare ? Products.TraceOfSquare(Products.Of(weight, symmetric, workspace)) : 0
        );
    }
}
