using MathNet.Numerics.LinearAlgebra;
using Sim.Models.Data;
using Sim.Models.Input;
using Sim.Models.Sem;
using Sim.Models.Syntax;
using Sim.Numerics;
using Dense = MathNet.Numerics.LinearAlgebra.Matrix<double>;
using Matrix = Sim.Numerics.Matrix;

namespace Sim.Generators.Populations;

/// <summary>
/// A lavaan model in which every parameter has a value: v = m + A v + G w + e, with normal residuals e and products w of
/// normal variables. Covariances and intercepts that are not written are 0. Observed variables come first.
/// </summary>
internal sealed class PopulationModel
{
    private readonly ParameterTable table;
    private readonly List<(Parameter Parameter, double? Value)> parameters;
    private readonly Dense residuals;
    private readonly Vector<double> intercepts;

    /// <param name="source">The model.</param>
    /// <param name="unitVariances">Each residual variance that is not written is solved so that its variable has variance 1.</param>
    public PopulationModel(SourceText source, bool unitVariances)
    {
        ModelSyntax syntax = ModelParser.Parse(source);
        table = new ParameterTable(
            syntax with
            {
                Parameters = [.. syntax.Parameters.Select(p => p with { Freed = true, Fixed = p.Fixed ?? p.Start })],
            }
        );
        Variables = [.. table.Observed, .. table.Latent];
        string[] products = [.. table.Parameters.Where(p => p.IsInteraction).Select(p => p.Right).Distinct()];
        Products =
        [
            .. products
                .Select(product => product.Split(':'))
                .Select(pair => (Variables.IndexOf(pair[0]), Variables.IndexOf(pair[1]))),
        ];
        int size = Variables.Count;
        Dense paths = Dense.Build.Dense(size, size),
            fromProducts = Dense.Build.Dense(size, Math.Max(1, products.Length));
        (residuals, intercepts) = (Dense.Build.Dense(size, size), CreateVector.Dense<double>(size));
        List<int> open = [];
        parameters = GivenValues(unitVariances);
        foreach ((Parameter p, double? given) in parameters)
        {
            (int to, int from) = (Variables.IndexOf(p.To), Variables.IndexOf(p.From));
            if (given is not double value)
            {
                open.Add(to);
            }
            else if (p.IsPath)
            {
                (p.IsInteraction ? fromProducts : paths)[to, p.IsInteraction ? products.IndexOf(p.Right) : from] =
                    value;
            }
            else if (p.Kind == TermKind.Covariance)
            {
                residuals[to, from] = residuals[from, to] = value;
            }
            else
            {
                intercepts[to] = value;
            }
        }
        Effects = (Dense.Build.DenseIdentity(size) - paths).Inverse();
        if (!Effects.ForAll(effect => Math.Abs(effect) < 1e12))
        {
            throw source.Start.Fault("the population's paths form a loop that has no solution. Lower one of them.");
        }
        ProductEffects = Effects * fromProducts;
        RefuseProductsOfProducts();
        SolveVariances(open);
        ResidualRoot = RootOfResiduals();
    }

    public IReadOnlyList<string> Variables { get; }

    public IReadOnlyList<string> Observed => table.Observed;

    public (int First, int Second)[] Products { get; }

    /// <summary>(I - A)^-1.</summary>
    public Dense Effects { get; }

    /// <summary>(I - A)^-1 G.</summary>
    public Dense ProductEffects { get; }

    /// <summary>U with U'U the covariance of the residuals.</summary>
    public Matrix ResidualRoot { get; }

    /// <summary>The means that the variables would have without the products.</summary>
    public Vector<double> LinearMeans => Effects * intercepts;

    public Moments Moments => AllMoments().Select([.. Enumerable.Range(0, Observed.Count)]);

    /// <summary>The value of every parameter, the solved variances too, by canonical term.</summary>
    public Dictionary<Term, double> Values =>
        parameters.ToDictionary(
            pair => pair.Parameter.Term,
            pair =>
                pair.Value ?? residuals[Variables.IndexOf(pair.Parameter.Left), Variables.IndexOf(pair.Parameter.Left)]
        );

    /// <summary>Null for a variance that is to be solved.</summary>
    private List<(Parameter Parameter, double? Value)> GivenValues(bool unitVariances)
    {
        var faults = new Faults();
        List<(Parameter, double?)> values = [];
        foreach ((Parameter p, Expression value) in table.Parameters.Zip(new Substitution(table).Values))
        {
            double? given =
                !p.IsDefault ? (value as Constant)?.Value
                : p.IsVariance ? null
                : 0;
            values.Add((p, given));
            if (given is null && !(p.IsVariance && unitVariances))
            {
                faults.Add(
                    p.IsVariance
                        ? table
                            .PlaceOf(p.Left)
                            .Fault(
                                $"the population gives no value for '{p.Term}'. Write '{p.Left} ~~ 1*{p.Left}', or set 'unit_variances: true'."
                            )
                        : p.Place.Fault(
                            $"the population gives no value for '{p.Term}'. Put one before it, as in 0.5*{(p.Right.Length > 0 ? p.Right : "1")}."
                        )
                );
            }
        }
        faults.ThrowIfAny();
        return values;
    }

    /// <summary>
    /// With means a and b, a product is its mean, plus b X + a Z in deviations, plus a centred product that is
    /// uncorrelated with every normal variable. Isserlis's theorem gives the covariances of those.
    /// </summary>
    private Moments AllMoments()
    {
        Vector<double> means = LinearMeans;
        Dense linear = Effects * residuals * Effects.Transpose();
        int count = ProductEffects.ColumnCount;
        Dense slopes = Dense.Build.Dense(count, Variables.Count),
            centred = Dense.Build.Dense(count, count);
        Vector<double> productMeans = CreateVector.Dense<double>(count);
        foreach ((int k, (int x, int z)) in Products.Index())
        {
            productMeans[k] = linear[x, z] + means[x] * means[z];
            slopes[k, x] += means[z];
            slopes[k, z] += means[x];
            foreach ((int l, (int u, int v)) in Products.Index())
            {
                centred[k, l] = linear[x, u] * linear[z, v] + linear[x, v] * linear[z, u];
            }
        }
        Dense through = Dense.Build.DenseIdentity(Variables.Count) + ProductEffects * slopes;
        return new Moments(
            Matrix.From((means + ProductEffects * productMeans).ToRowMatrix().ToArray()),
            Matrix.From(
                (
                    through * linear * through.Transpose() + ProductEffects * centred * ProductEffects.Transpose()
                ).ToArray()
            )
        );
    }

    /// <summary>Variances are linear in the residual ones, so one step solves them; products take a second.</summary>
    private void SolveVariances(List<int> open)
    {
        if (open.Count == 0)
        {
            return;
        }
        var system = Dense.Build.Dense(open.Count, open.Count, (i, k) => Math.Pow(Effects[open[i], open[k]], 2)).LU();
        for (int step = 0; step < (Products.Length == 0 ? 1 : 3); step++)
        {
            Matrix covariance = AllMoments().Covariance;
            foreach (
                (int variable, double change) in open.Zip(
                    system.Solve(CreateVector.Dense(open.Count, i => 1 - covariance[open[i], open[i]]))
                )
            )
            {
                residuals[variable, variable] += change;
            }
        }
        if (open.FindIndex(variable => !(residuals[variable, variable] > -1e-12)) is >= 0 and int failed)
        {
            string name = Variables[open[failed]];
            throw table
                .PlaceOf(name)
                .Fault(
                    $"'{name}' cannot have variance 1: its predictors alone give it {Numbers.Brief(1 - residuals[open[failed], open[failed]])}. Lower their coefficients."
                );
        }
    }

    /// <summary>A residual may have no variance at all, but nothing may be left that the factor cannot reproduce.</summary>
    private Matrix RootOfResiduals()
    {
        Matrix root = Matrix.From(residuals.ToArray());
        Cholesky.FactorSemidefinite(root, 1e-12);
        Dense factor = Dense.Build.DenseOfArray(root.ToArray()),
            gap = factor.TransposeThisAndMultiply(factor) - residuals;
        double tolerance = 1e-9 * (1 + residuals.Diagonal().AbsoluteMaximum());
        return Variables.Where((_, i) => gap.Row(i).AbsoluteMaximum() > tolerance).FirstOrDefault() is string name
            ? throw table
                .PlaceOf(name)
                .Fault(
                    $"the population is not positive definite: the variance of '{name}' is negative or too small for its covariances. Raise it, or lower them."
                )
            : root;
    }

    private void RefuseProductsOfProducts()
    {
        foreach (
            int variable in Products
                .SelectMany(pair => (int[])[pair.First, pair.Second])
                .Where(variable => ProductEffects.Row(variable).AbsoluteMaximum() > 1e-12)
        )
        {
            throw table
                .PlaceOf(Variables[variable])
                .Fault(
                    $"'{Variables[variable]}' is in a product and also depends on one. Only variables that are normal can be multiplied."
                );
        }
    }
}
