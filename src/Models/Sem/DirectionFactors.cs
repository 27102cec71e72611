using Sim.Numerics;

namespace Sim.Models.Sem;

/// <summary>
/// A column for each way in which a free parameter moves a slot. It moves the covariances by u v' + v u', and the means
/// by its entry of <paramref name="OfMeans"/> times u.
/// </summary>
internal readonly record struct DirectionFactors(Matrix U, Matrix V, Matrix OfMeans);
