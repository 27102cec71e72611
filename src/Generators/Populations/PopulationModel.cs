using MathNet.Numerics.LinearAlgebra;
using Sim.Generators.Marginals;
using Sim.Models;
using Sim.Models.Data;
using Sim.Models.Input;
using Sim.Models.Sem;
using Sim.Models.Syntax;
using Sim.Numerics;
using Dense = MathNet.Numerics.LinearAlgebra.Matrix<double>;
using Matrix = Sim.Numerics.Matrix;

namespace Sim.Generators.Populations;

/// <summary>
/// A lavaan model in which every parameter has a value: v = m + A v + G w + e, with residuals e and products w
/// of variables that depend on none. Covariances and intercepts that are not written are 0. Observed variables come first.
/// </summary>
internal sealed class PopulationModel
{
    /// <summary>A total effect as large as this comes from a singular I - A.</summary>
    private const double LargestEffect = 1e12;

    /// <summary>What is smaller than this is rounding error.</summary>
    private const double Negligible = 1e-12;

    /// <summary>
    /// How closely the root must reproduce the residual covariances, relative to the largest variance.
    /// </summary>
    private const double RootTolerance = 1e-9;

    private const int StepsWithProducts = 3;

    private readonly ParameterTable table;
    private readonly List<(Parameter Parameter, double? Value)> parameters;
    private readonly Dense residuals;
    private readonly Vector<double> intercepts;

    /// <param name="source">The model.</param>
    /// <param name="unitVariances">
    /// Each residual variance that is not written is solved so that its variable has variance 1.
    /// </param>
    /// <param name="group">Whose values are taken from each <c>c()</c>.</param>
    /// <param name="groups">Their number.</param>
    /// <param name="distributions">Those of the residuals that are not normal, by variable.</param>
    public PopulationModel(
        SourceText source,
        bool unitVariances,
        int group = 0,
        int groups = 1,
        IReadOnlyDictionary<string, (Marginal Marginal, Place Place)>? distributions = null
    )
    {
        ModelSyntax syntax = ModelParser.Parse(source);
        LatentResponses.Refuse(syntax.Parameters);
        distributions ??= new Dictionary<string, (Marginal, Place)>();
        Parameter[] written = [.. syntax.Parameters.Select(p => WithStartAsValue(p.InGroup(group, groups)))];
        ModelSyntax valued = syntax with { Parameters = DiscreteVariables.WithOwnMoments(written, distributions) };
        table = new ParameterTable(valued, hasProductVariables: false);
        Variables = [.. table.Observed, .. table.Latent];
        Marginals = [.. Variables.Select(name => distributions.GetValueOrDefault(name).Marginal ?? Marginal.Normal)];
        string[] products = [.. table.Parameters.Where(p => p.IsInteraction).Select(p => p.Right).Distinct()];
        Products = [.. products.Select(FactorsOf)];
        int size = Variables.Count;
        Dense paths = Dense.Build.Dense(size, size);
        Dense fromProducts = Dense.Build.Dense(size, Math.Max(1, products.Length));
        residuals = Dense.Build.Dense(size, size);
        intercepts = CreateVector.Dense<double>(size);
        parameters = GivenValues(unitVariances);
        List<int> unsolved = PlaceValues(paths, fromProducts, products);
        Effects = (Dense.Build.DenseIdentity(size) - paths).Inverse();
        if (!Effects.ForAll(effect => Math.Abs(effect) < LargestEffect))
        {
            throw source.Start.Fault("the population's paths form a loop that has no solution. Lower one of them.");
        }
        ProductEffects = Effects * fromProducts;
        RefuseProductsOfProducts();
        Cumulants = new SourceCumulants(Effects, residuals, Marginals);
        RefuseUnknownProducts(source.Start);
        SolveVariances(unsolved);
        ResidualRoot = RootOfResiduals();
        foreach ((string name, (Marginal marginal, Place place)) in distributions)
        {
            if (!HasResidual(Variables.Find(name, place)) && marginal != Marginal.Normal)
            {
                throw place.Fault($"'{name}' has no residual variance, so it can have no distribution. Remove it.");
            }
        }
    }

    public IReadOnlyList<string> Variables { get; }

    public IReadOnlyList<string> Observed => table.Observed;

    public (int First, int Second)[] Products { get; }

    /// <summary>The distribution of each variable's residual.</summary>
    public IReadOnlyList<Marginal> Marginals { get; }

    public SourceCumulants Cumulants { get; }

    /// <summary>The covariances of the residuals.</summary>
    public Dense Residuals => residuals;

    /// <summary>(I - A)^-1.</summary>
    public Dense Effects { get; }

    /// <summary>(I - A)^-1 G.</summary>
    public Dense ProductEffects { get; }

    /// <summary>U with U'U the covariance of the residuals.</summary>
    public Matrix ResidualRoot { get; }

    /// <summary>The means that the variables would have without the products.</summary>
    public Vector<double> LinearMeans => Effects * intercepts;

    public Moments Moments => new ModelMoments(this).All.Select([.. Enumerable.Range(0, Observed.Count)]);

    /// <summary>The value of every parameter, the solved variances too, by canonical term.</summary>
    public Dictionary<Term, double> Values =>
        parameters.ToDictionary(pair => pair.Parameter.Term, pair => pair.Value ?? SolvedVariance(pair.Parameter));

    public bool HasResidual(int variable) => residuals[variable, variable] > Negligible;

    private static Parameter WithStartAsValue(Parameter parameter) =>
        parameter with
        {
            Freed = true,
            Fixed = parameter.Fixed ?? parameter.Start,
        };

    private static double? GivenValue(Parameter parameter, Expression value)
    {
        if (!parameter.IsDefault)
        {
            return (value as Constant)?.Value;
        }
        return parameter.IsVariance ? null : 0;
    }

    private (int First, int Second) FactorsOf(string product)
    {
        string[] factors = product.Split(':');
        return (Variables.IndexOf(factors[0]), Variables.IndexOf(factors[1]));
    }

    private double SolvedVariance(Parameter parameter)
    {
        int variable = Variables.IndexOf(parameter.Left);
        return residuals[variable, variable];
    }

    /// <summary>Null for a variance that is to be solved.</summary>
    private List<(Parameter Parameter, double? Value)> GivenValues(bool unitVariances)
    {
        var faults = new Faults();
        List<(Parameter, double?)> values = [];
        foreach ((Parameter parameter, Expression value) in table.Parameters.Zip(new Substitution(table).Values))
        {
            double? given = GivenValue(parameter, value);
            values.Add((parameter, given));
            bool isSolved = parameter.IsVariance && unitVariances;
            if (given is null && !isSolved)
            {
                faults.Add(NoValue(parameter));
            }
        }
        faults.ThrowIfAny();
        return values;
    }

    private InputException NoValue(Parameter parameter)
    {
        string problem = $"the population gives no value for '{parameter.Term}'.";
        if (parameter.IsVariance)
        {
            string name = parameter.Left;
            return table.PlaceOf(name).Fault($"{problem} Write '{name} ~~ 1*{name}', or set 'unit_variances: true'.");
        }
        string operand = parameter.Right.Length > 0 ? parameter.Right : "1";
        return parameter.Place.Fault($"{problem} Put one before it, as in 0.5*{operand}.");
    }

    /// <summary>Puts each value into its matrix, and returns the variables whose variances are to be solved.</summary>
    private List<int> PlaceValues(Dense paths, Dense fromProducts, string[] products)
    {
        List<int> unsolved = [];
        foreach ((Parameter parameter, double? given) in parameters)
        {
            int to = Variables.IndexOf(parameter.To);
            int from = Variables.IndexOf(parameter.From);
            if (given is not double value)
            {
                unsolved.Add(to);
            }
            else if (parameter.IsPath && parameter.IsInteraction)
            {
                fromProducts[to, products.IndexOf(parameter.Right)] = value;
            }
            else if (parameter.IsPath)
            {
                paths[to, from] = value;
            }
            else if (parameter.Kind == TermKind.Covariance)
            {
                residuals[to, from] = value;
                residuals[from, to] = value;
            }
            else
            {
                intercepts[to] = value;
            }
        }
        return unsolved;
    }

    /// <summary>Variances are linear in the residual ones, so one step solves them; products take a second.</summary>
    private void SolveVariances(List<int> unsolved)
    {
        int count = unsolved.Count;
        if (count == 0)
        {
            return;
        }
        var system = Dense.Build.Dense(count, count, (i, k) => Math.Pow(Effects[unsolved[i], unsolved[k]], 2)).LU();
        int steps = Products.Length == 0 ? 1 : StepsWithProducts;
        for (int step = 0; step < steps; step++)
        {
            Matrix covariance = new ModelMoments(this).All.Covariance;
            Vector<double> shortfalls = CreateVector.Dense(count, i => 1 - covariance[unsolved[i], unsolved[i]]);
            foreach ((int variable, double change) in unsolved.Zip(system.Solve(shortfalls)))
            {
                residuals[variable, variable] += change;
            }
        }
        RefuseNegativeVariances(unsolved);
    }

    private void RefuseNegativeVariances(List<int> solved)
    {
        foreach (int variable in solved)
        {
            double variance = residuals[variable, variable];
            if (!(variance > -Negligible))
            {
                string name = Variables[variable];
                Place place = table.PlaceOf(name);
                throw place.Fault(
                    $"'{name}' cannot have variance 1: its predictors alone give it "
                        + $"{Numbers.Brief(1 - variance)}. Lower their coefficients."
                );
            }
        }
    }

    /// <summary>
    /// A residual may have no variance at all, but nothing may be left that the factor cannot reproduce.
    /// </summary>
    private Matrix RootOfResiduals()
    {
        Matrix root = Matrix.From(residuals.ToArray());
        Cholesky.FactorSemidefinite(root, Negligible);
        Dense factor = Dense.Build.DenseOfArray(root.ToArray());
        Dense gap = factor.TransposeThisAndMultiply(factor) - residuals;
        double tolerance = RootTolerance * (1 + residuals.Diagonal().AbsoluteMaximum());
        foreach ((int variable, string name) in Variables.Index())
        {
            if (gap.Row(variable).AbsoluteMaximum() > tolerance)
            {
                Place place = table.PlaceOf(name);
                throw place.Fault(
                    "the population is not positive definite: "
                        + $"the variance of '{name}' is negative or too small for its covariances. "
                        + "Raise it, or lower them."
                );
            }
        }
        return root;
    }

    private void RefuseUnknownProducts(Place place)
    {
        bool IsKnown(int part) => !double.IsNaN(Cumulants.Of(part, part, part));
        if (
            Products.Where(parts => !IsKnown(parts.First) || !IsKnown(parts.Second)).ToArray()
            is [(int first, int second), ..]
        )
        {
            throw place.Fault(
                $"the moments of '{Variables[first]}:{Variables[second]}' are not known, since a part is not normal and has a covariance. "
                    + "Write that covariance as a regression on the variable that is not normal."
            );
        }
    }

    private void RefuseProductsOfProducts()
    {
        foreach ((int first, int second) in Products)
        {
            RequireLinear(first);
            RequireLinear(second);
        }
    }

    private void RequireLinear(int variable)
    {
        if (ProductEffects.Row(variable).AbsoluteMaximum() > Negligible)
        {
            string name = Variables[variable];
            Place place = table.PlaceOf(name);
            throw place.Fault(
                $"'{name}' is in a product and also depends on one. Only variables that depend on none can be multiplied."
            );
        }
    }
}
