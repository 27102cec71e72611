using Sim.Numerics;

namespace Sim.Estimators.Normal;

/// <summary>What the segments of an E-step read, and where each writes its own rows.</summary>
/// <param name="Precision">K.</param>
/// <param name="PrecisionTimesCentre">K c, for the mean c on the scale of the centred data.</param>
/// <param name="Halfway">The data with half of its expectation in each hole.</param>
internal sealed record Completion(Matrix Precision, Matrix PrecisionTimesCentre, Matrix Halfway);
