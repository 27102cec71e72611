using Sim.Models.Input;
using Sim.Models.Sem;
using Sim.Models.Syntax;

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

/// <summary>Rewrites a model with X:Z as a linear one, in which products of paired, centred indicators measure a factor X*Z.</summary>
internal sealed class ProductModel
{
    private readonly List<Parameter> parameters;
    private readonly List<Constraint> constraints;
    private readonly Place place;

    public ProductModel(LatentInteraction interaction, ProductConstraints level)
    {
        (string x, string z, ParameterTable table, place) = (
            interaction.First,
            interaction.Second,
            interaction.Table,
            interaction.Term.Place
        );
        (Parameter[] ofX, Parameter[] ofZ, string product) = (
            interaction.LoadingsOf(x),
            interaction.LoadingsOf(z),
            $"{x}*{z}"
        );
        if (ofX.Length != ofZ.Length)
        {
            throw place.Fault(
                $"product indicators pair the indicators in order, but '{x}' has {ofX.Length} and '{z}' has {ofZ.Length}. Give them equally many, or use lms."
            );
        }
        Pairs = [.. ofX.Zip(ofZ, (a, b) => (a.Right, b.Right))];
        bool IsCentred(Parameter p) =>
            p.Kind == TermKind.Intercept && Pairs.Any(pair => pair.First == p.Left || pair.Second == p.Left);
        interaction.Refuse(
            table.Parameters.Where(p => IsCentred(p) && (p.Label is not null || p.Fixed is not (null or 0))),
            "a constraint on the intercept of a centred indicator"
        );

        // The user's defaults are settled already, and each parameter gets a label that constraints can name.
        parameters =
        [
            .. table.Parameters.Select(p =>
                p with
                {
                    Freed = true,
                    Label = p.Label ?? p.Term.Text,
                    Right = p.IsInteraction ? product : p.Right,
                    Fixed = IsCentred(p) ? 0 : p.Fixed,
                }
            ),
        ];
        constraints = [.. table.Syntax.Constraints];
        Expression varX = Covariance(x, x),
            varZ = Covariance(z, z),
            between = Covariance(x, z);
        foreach ((int j, (Parameter a, Parameter b)) in ofX.Zip(ofZ).Index())
        {
            string name = $"{a.Right}*{b.Right}";
            Expression loadX = ValueOf(a),
                loadZ = ValueOf(b),
                errorX = Covariance(a.Right, a.Right),
                errorZ = Covariance(b.Right, b.Right);
            bool implied = level > ProductConstraints.Unconstrained;
            Add(TermKind.Loading, product, name, implied || j == 0 ? loadX * loadZ : null);
            Add(
                TermKind.Covariance,
                name,
                name,
                implied ? loadX * loadX * varX * errorZ + loadZ * loadZ * varZ * errorX + errorX * errorZ : null
            );
            Add(TermKind.Intercept, name, "", Expression.Zero);
        }
        Add(TermKind.Intercept, product, "", between);
        Add(
            TermKind.Covariance,
            product,
            product,
            level == ProductConstraints.Constrained ? varX * varZ + between * between : null
        );
        foreach (
            string exogenous in table.Latent.Where(factor => !table.Parameters.Any(p => p.IsPath && p.To == factor))
        )
        {
            Add(
                TermKind.Covariance,
                product,
                exogenous,
                level == ProductConstraints.Constrained ? Expression.Zero : null
            );
        }
        Table = new ParameterTable(table.Syntax with { Parameters = parameters, Constraints = constraints });
    }

    public (string First, string Second)[] Pairs { get; }

    public ParameterTable Table { get; }

    private Expression Covariance(string left, string right) =>
        ValueOf(new Parameter(TermKind.Covariance, left, right, place));

    private Expression ValueOf(Parameter wanted) =>
        parameters.First(p => p.Identity == wanted.Identity) is var found && found.Fixed is double value
            ? value
            : new Symbol(found.Label!);

    /// <summary>A free parameter for a null value.</summary>
    private void Add(TermKind kind, string left, string right, Expression? value)
    {
        var parameter = new Parameter(kind, left, right, place) { Freed = true, Fixed = (value as Constant)?.Value };
        parameters.Add(parameter with { Label = parameter.Term.Text });
        if (value is not (null or Constant))
        {
            constraints.Add(new Constraint(new Symbol(parameter.Term.Text), value, place));
        }
    }
}
