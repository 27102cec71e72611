using Sim.Estimators.Analyses;
using Sim.Estimators.Normal;
using Sim.Estimators.Sem;
using Sim.Estimators.TwoStage;
using Sim.Models.Data;
using Sim.Models.Sem;
using Sim.Numerics;

namespace Sim.Tests.Estimators.Solutions;

/// <summary>Every gradient and Hessian against differences, away from the solution, where no term of them vanishes.</summary>
public class DerivativeTests
{
    private static readonly string[] Models =
    [
        "F =~ x1 + a*x2 + x3; G =~ x4 + a*x5 + x6; G ~ F; x1 ~~ x4; F ~ 1; x1 ~ 0*1",
        "x1 ~ x2 + x3; x2 ~ x1 + x4; x5 ~ x1; x6 ~ x5 + x3",
        "F =~ x1 + a*x2 + b*x3; G =~ x4 + c*x5 + x6; S =~ F + 1*G; F ~~ v*F; x6 ~~ e*x6; x2 ~ m*1; c == a*b; e == v^2 + exp(a); m == sqrt(v) / log(abs(b - 3))",
    ];

    public static IEnumerable<object[]> Cases =>
        from model in Enumerable.Range(0, Models.Length)
        from kind in (string[])["complete", "incomplete", "squares"]
        select new object[] { model, kind };

    internal static IDiscrepancy Discrepancy(string kind, Workspace workspace)
    {
        Matrix data = Given.Data(80, 6, kind == "incomplete" ? 0.15 : 0, 3);
        Matrix weight = Moments.Of(Given.Noise(60, Moments.PackedLength(6), 1), workspace).Covariance;
        return kind == "complete" ? new CompleteLikelihood(Moments.Of(data, workspace), 80, workspace)
            : kind == "squares"
                ? new WeightedSquares(
                    new FirstStage(Moments.Of(data, workspace), null, weight, 80, default),
                    weight,
                    workspace
                )
            : new IncompleteLikelihood(
                new Expectation(new PatternRows(data, new MissingPatterns(data), workspace), workspace),
                workspace
            );
    }

    private static double[] Point(SemModel model)
    {
        RandomStream random = RandomStream.FromSeed(4);
        var point = new double[model.FreeCount];
        model
            .Slots.Where(slot => slot.Free >= 0)
            .ToList()
            .ForEach(slot => point[slot.Free] = (slot.IsVariance ? 2 : 0.3) + 0.4 * random.Uniform());
        return point;
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void GradientAndHessianEqualDifferences(int number, string kind)
    {
        var workspace = new Workspace();
        SemModel model = Given.Model(Models[number]);
        var search = new SemSearch(model, Discrepancy(kind, workspace), new FitRules(), workspace);
        double[] point = Point(model);
        double[] Gradient(double[] at)
        {
            double[] gradient = [.. at.Select(_ => double.NaN)];
            search.MoveTo(at);
            search.Gradient(gradient);
            return gradient;
        }
        Expect.Near(
            Expect.Differences(at => [search.MoveTo(at)], point),
            Dense.Build.DenseOfColumnArrays(Gradient(point)).Ours(),
            1e-7
        );
        Dense expected = Expect.Differences(Gradient, point);
        var hessian = new Matrix(point.Length, point.Length);
        Gradient(point);
        search.Curvature(hessian, exact: true);
        Expect.Near(expected, hessian, 1e-7);
    }

    [Fact]
    public void TheJacobianEqualsDifferencesAndGivesTheExpectedInformation() => Assert.All(Models, syntax =>
        {
            var workspace = new Workspace();
            SemModel model = Given.Model(syntax);
            var likelihood = (CompleteLikelihood)Discrepancy("complete", workspace);
            var search = new SemSearch(model, likelihood, new FitRules(), workspace);
            double[] Packed(double[] at)
            {
                var packed = new double[Moments.PackedLength(6)];
                search.MoveTo(at);
                search.Implied.Observed.Pack(packed);
                return packed;
            }
            Dense delta = Expect.Differences(Packed, Point(model)).Transpose();
            search.MoveTo(Point(model));
            search.Gradient(new double[model.FreeCount]);
            Expect.Near(delta, search.Derivatives.Jacobian(), 1e-8);
            var information = new Matrix(model.FreeCount, model.FreeCount);
            search.Curvature(information, exact: false);
            Expect.Near(
                80
                    * delta.Transpose()
                    * SaturatedInformation.OfOneCase(likelihood.Precision, workspace).Dense()
                    * delta,
                information,
                1e-8
            );
        });

    [Fact]
    public void TheLikelihoodOfCompressedPatternsEqualsTheSumOverCases() =>
        Expect.ForAll(Gen.Select(Gen.Int[1, 70], Gen.Int[20, 200], Gen.Double[0, 0.3], Gen.Long), 25, given =>
        {
            (int size, int cases, double missing, long seed) = given;
            var workspace = new Workspace();
            Matrix data = Given.Data(cases, size, size > 12 ? missing / 10 : missing, seed);
            Moments at = Moments.Of(Given.Data(300, size, 0, seed + 7), workspace);
            double expected = Enumerable
                .Range(0, cases)
                .Sum(i =>
                {
                    int[] seen = [.. Enumerable.Range(0, size).Where(j => !double.IsNaN(data[i, j]))];
                    if (seen.Length == 0)
                    {
                        return 0;
                    }
                    var factor = at.Select(seen).Covariance.Dense().Cholesky();
                    var residual = MathNet.Numerics.LinearAlgebra.CreateVector.Dense([
                        .. seen.Select(j => data[i, j] - at.Mean[0, j]),
                    ]);
                    return (
                            seen.Length * Math.Log(2 * Math.PI)
                            + factor.DeterminantLn
                            + residual * factor.Solve(residual)
                        ) / 2;
                });
            Expect.Near(
                expected,
                new Expectation(new PatternRows(data, new MissingPatterns(data), workspace), workspace).Evaluate(at),
                1e-9 * expected
            );
        });
}
