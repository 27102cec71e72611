using Sim.Estimators.Analyses;
using Sim.Estimators.Losses;
using Sim.Estimators.Normal;
using Sim.Estimators.Solutions;
using Sim.Estimators.Statistics;
using Sim.Models.Data;
using Sim.Models.Sem;
using Sim.Numerics;

namespace Sim.Tests.Estimators.Solutions;

/// <summary>Every gradient and Hessian against differences, away from the solution, where no term vanishes.</summary>
public class DerivativeTests
{
    private static readonly string[] Models =
    [
        "F =~ x1 + a*x2 + x3; G =~ x4 + a*x5 + x6; G ~ F; x1 ~~ x4; F ~ 1; x1 ~ 0*1",
        "x1 ~ x2 + x3; x2 ~ x1 + x4; x5 ~ x1; x6 ~ x5 + x3",
        "F =~ x1 + a*x2 + b*x3; G =~ x4 + c*x5 + x6; S =~ F + 1*G; F ~~ v*F; x6 ~~ e*x6; x2 ~ m*1; "
            + "c == a*b; e == v^2 + exp(a); m == sqrt(v) / log(abs(b - 3))",
    ];

    /// <summary>Each kind of loss alone, and a sum of all three.</summary>
    public static IEnumerable<object[]> Cases =>
        from model in Enumerable.Range(0, Models.Length)
        from losses in (string[])["complete", "incomplete", "squares", "complete incomplete squares"]
        select new object[] { model, losses };

    [Theory]
    [MemberData(nameof(Cases))]
    public void GradientAndHessianEqualDifferences(int model, string losses)
    {
        Objective objective = ObjectiveOf(Models[model], losses);
        AgreesWithDifferences(objective, Point(objective.Model));
    }

    [Fact]
    public void SoDoThoseOfTheAugmentedLagrangian()
    {
        const string Model = "F =~ x1 + a*x2 + b*x3 + c*x4 + x5 + x6; a^2 + exp(b) == 1; a*c > 2; b < 9; c^2 < b^2 - 1";
        Objective objective = ObjectiveOf(Model, "complete");
        double[] point = Point(objective.Model);
        var lagrangian = new AugmentedLagrangian(
            objective,
            objective.Model.Restrictions,
            point.Length,
            new Workspace()
        );
        lagrangian.SetWeights(point, [.. point.Select(_ => 0.1)], penalty: 1);
        AgreesWithDifferences(lagrangian, point);
    }

    [Theory]
    [InlineData("complete")]
    [InlineData("incomplete")]
    [InlineData("squares")]
    public void SoDoThoseWithTheMeansProfiledOut(string loss)
    {
        Objective objective = ObjectiveOf(
            "F =~ x1 + x2 + x3 + x4 + x5 + x6; F ~ 1; x1 + x2 ~ 0*1; x3 + x4 ~ i*1",
            loss
        );
        double[] point = Point(objective.Model);
        AgreesWithDifferences(
            new ProfiledMeans(objective, new Workspace()),
            point,
            objective.Model.Shape.MeanParameters
        );
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void TheJacobianEqualsDifferencesAndWithTheWeightsGivesTheExpectedInformation(int model, string losses)
    {
        Objective objective = ObjectiveOf(Models[model], losses);
        double[] point = Point(objective.Model);
        double[] Packed(double[] at)
        {
            var packed = new double[objective.Model.MomentCount];
            objective.MoveTo(at);
            objective.Blocks[0].Implied.Observed.Pack(packed);
            return packed;
        }
        Dense delta = Expect.Differences(Packed, point).Transpose();
        objective.MoveTo(point);
        objective.Gradient(new double[point.Length]);
        Expect.Near(delta, objective.Blocks[0].Derivatives.Jacobian(), 1e-8);

        var information = new Matrix(point.Length, point.Length);
        objective.Curvature(information, exact: false);
        Dense weight = objective
            .Blocks.Select(block => block.Statistics.Cases * block.Loss.Weight().Dense())
            .Aggregate((sum, next) => sum + next);
        Expect.Near(delta.Transpose() * weight * delta, information, 1e-8);
    }

    /// <param name="objective">The function.</param>
    /// <param name="point">Where to compare.</param>
    /// <param name="flat">Variables that it does not depend on, whose diagonal entries are arbitrary.</param>
    private static void AgreesWithDifferences(INewtonObjective objective, double[] point, params int[] flat)
    {
        double[] Gradient(double[] at)
        {
            double[] gradient = [.. at.Select(_ => double.NaN)];
            objective.MoveTo(at);
            objective.Gradient(gradient);
            return gradient;
        }
        Dense slopes = Expect.Differences(at => [objective.MoveTo(at)], point);
        Expect.Near(slopes, Dense.Build.DenseOfColumnArrays(Gradient(point)).Ours(), 1e-7);

        Dense expected = Expect.Differences(Gradient, point);
        var hessian = new Matrix(point.Length, point.Length);
        Gradient(point);
        objective.Curvature(hessian, exact: true);
        foreach (int variable in flat)
        {
            hessian[variable, variable] = 0;
        }
        Expect.Near(expected, hessian, 1e-7);
    }

    private static Objective ObjectiveOf(string model, string losses)
    {
        var workspace = new Workspace();
        ILoss[] blocks = [.. losses.Split(' ').Select(kind => Loss(kind, workspace))];
        return new Objective(Given.Model(model), blocks, new FitRules(), workspace);
    }

    private static ILoss Loss(string kind, Workspace workspace)
    {
        if (kind == "incomplete")
        {
            SaturatedFit saturated = SaturatedFit.Of(Given.Data(80, 6, 0.15, 3), new EmRule(), workspace);
            return new FullInformationLikelihood(new IncompleteData(saturated, workspace), workspace);
        }
        var moments = new SampleMoments(Moments.Of(Given.Data(80, 6, 0, 3), workspace), 80);
        Matrix weight = Moments.Of(Given.Noise(60, Moments.PackedLength(6), 1), workspace).Covariance;
        return kind == "complete"
            ? new NormalLikelihood(moments, workspace)
            : new WeightedSquares(moments, weight, workspace);
    }

    private static double[] Point(SemModel model)
    {
        RandomStream random = RandomStream.FromSeed(4);
        var point = new double[model.FreeCount];
        foreach (Slot slot in model.Slots.Where(slot => slot.Free >= 0))
        {
            point[slot.Free] = (slot.IsVariance ? 2 : 0.3) + 0.4 * random.Uniform();
        }
        return point;
    }
}
