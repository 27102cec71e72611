namespace Sim.Estimators.Interaction;

/// <summary>How much of what normality implies is imposed on the product factor.</summary>
internal enum ProductConstraints
{
    /// <summary><c>upi</c> (Marsh, Wen and Hau, 2004): only its mean.</summary>
    Unconstrained,

    /// <summary><c>gapi</c> (Wall and Amemiya, 2001): also its loadings and unique variances.</summary>
    Appended,

    /// <summary><c>cpi</c> (Algina and Moulder, 2001): also its variance and covariances.</summary>
    Constrained,
}
