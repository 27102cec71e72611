using Sim.Models.Input;
using Sim.Models.Sem;
using Sim.Models.Syntax;

namespace Sim.Estimators.Interaction;

/// <summary>
/// Rewrites a model with X:Z as a linear one, in which products of paired, centred indicators measure a factor X*Z.
/// </summary>
internal sealed class ProductModel
{
    private readonly LatentInteraction interaction;
    private readonly ProductConstraints level;
    private readonly string product;
    private readonly List<Parameter> parameters;
    private readonly List<Constraint> constraints;

    public ProductModel(LatentInteraction interaction, ProductConstraints level)
    {
        this.interaction = interaction;
        this.level = level;
        product = NameOf(X, Z);
        Parameter[] ofX = interaction.LoadingsOf(X);
        Parameter[] ofZ = interaction.LoadingsOf(Z);
        if (ofX.Length != ofZ.Length)
        {
            throw Place.Fault(
                $"product indicators pair the indicators in order, but '{X}' has {ofX.Length} and '{Z}' has "
                    + $"{ofZ.Length}. Give them equally many, or use lms."
            );
        }
        Pairs = [.. ofX.Zip(ofZ, (a, b) => (a.Right, b.Right))];
        interaction.Refuse(
            p => IsCentredIntercept(p) && (p.Label is not null || p.Fixed is not (null or 0)),
            "a constraint on the intercept of a centred indicator"
        );

        ModelSyntax syntax = interaction.Table.Syntax;
        parameters = [.. interaction.Table.Parameters.Select(Rewritten)];
        constraints = [.. syntax.Constraints];
        for (int pair = 0; pair < Pairs.Length; pair++)
        {
            AddIndicator(ofX[pair], ofZ[pair], isMarker: pair == 0);
        }
        AddMomentsOfProduct();
        Table = new ParameterTable(syntax with { Parameters = parameters, Constraints = constraints });
    }

    public (string First, string Second)[] Pairs { get; }

    public ParameterTable Table { get; }

    private string X => interaction.First;

    private string Z => interaction.Second;

    private Place Place => interaction.Slope.Place;

    /// <summary>A colon would mark an interaction, which the linear model must not have.</summary>
    public static string NameOf(string first, string second) => $"{first}*{second}";

    /// <summary>With the user's colons back.</summary>
    public static Term ReportedAs(Term term) =>
        Term.Of(term.Kind, term.Left.Replace('*', ':'), term.Right.Replace('*', ':'));

    private bool IsCentredIntercept(Parameter p) =>
        p.Kind == TermKind.Intercept && Pairs.Any(pair => pair.First == p.Left || pair.Second == p.Left);

    /// <summary>The user's defaults are settled already, and each parameter gets a label for constraints.</summary>
    private Parameter Rewritten(Parameter p) =>
        p with
        {
            Freed = true,
            Label = p.Label ?? p.Term.Text,
            Right = p.IsInteraction ? product : p.Right,
            Fixed = IsCentredIntercept(p) ? 0 : p.Fixed,
        };

    private void AddIndicator(Parameter ofX, Parameter ofZ, bool isMarker)
    {
        string name = NameOf(ofX.Right, ofZ.Right);
        Expression loadingX = ValueOf(ofX.Identity);
        Expression loadingZ = ValueOf(ofZ.Identity);
        Expression errorX = VarianceOf(ofX.Right);
        Expression errorZ = VarianceOf(ofZ.Right);
        Expression error =
            loadingX * loadingX * VarianceOf(X) * errorZ
            + loadingZ * loadingZ * VarianceOf(Z) * errorX
            + errorX * errorZ;
        bool isImplied = level > ProductConstraints.Unconstrained;
        Add(Term.Loading(product, name), isImplied || isMarker ? loadingX * loadingZ : null);
        Add(Term.Variance(name), isImplied ? error : null);
        Add(Term.Intercept(name), Expression.Zero);
    }

    private void AddMomentsOfProduct()
    {
        bool isImplied = level == ProductConstraints.Constrained;
        Expression covariance = ValueOf(Term.Covariance(X, Z));
        Add(Term.Intercept(product), covariance);
        Add(Term.Variance(product), isImplied ? VarianceOf(X) * VarianceOf(Z) + covariance * covariance : null);
        ParameterTable table = interaction.Table;
        foreach (
            string exogenous in table.Latent.Where(factor => !table.Parameters.Any(p => p.IsPath && p.To == factor))
        )
        {
            Add(Term.Covariance(product, exogenous), isImplied ? Expression.Zero : null);
        }
    }

    private Expression VarianceOf(string variable) => ValueOf(Term.Variance(variable));

    private Expression ValueOf(Term identity)
    {
        Parameter found = parameters.First(p => p.Identity == identity);
        return found.Fixed is double value ? value : new Symbol(found.Label!);
    }

    /// <summary>A free parameter for a null value.</summary>
    private void Add(Term term, Expression? value)
    {
        parameters.Add(
            new Parameter(term.Kind, term.Left, term.Right, Place)
            {
                Freed = true,
                Fixed = (value as Constant)?.Value,
                Label = term.Text,
            }
        );
        if (value is not (null or Constant))
        {
            constraints.Add(new Constraint(new Symbol(term.Text), value, Place));
        }
    }
}
