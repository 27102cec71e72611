using Sim.Models.Data;
using Sim.Numerics;

namespace Sim.Tests.Numerics;

public class LeadingEigenvectorTests
{
    [Fact]
    public void LeadingEigenvectorsEqualAFullDecomposition() =>
        Expect.ForAll(Gen.Select(Gen.Int[7, 45], Gen.Int[1, 7], Gen.Int[8, 300], Gen.Long), 25, given =>
        {
            (int size, int count, int cases, long seed) = given;
            Matrix a = Moments.Of(Given.Data(cases, size, 0, seed), new Workspace()).Covariance;
            var vectors = new Matrix(count, size);
            var values = new double[count];
            LeadingEigenvectors.Find(a, values, vectors, new Workspace());
            var all = a.Dense().Evd(MathNet.Numerics.LinearAlgebra.Symmetricity.Symmetric);
            for (int k = 0; k < count; k++)
            {
                Expect.Near(1, Math.Abs(vectors.Dense().Row(k) * all.EigenVectors.Column(size - 1 - k)), 1e-8);
                Expect.Near(all.EigenValues[size - 1 - k].Real, values[k], 1e-9 * values[0]);
            }
        });
}
