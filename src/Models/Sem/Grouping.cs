using Sim.Models.Input;
using Sim.Models.Syntax;

namespace Sim.Models.Sem;

/// <summary>The groups that a model is fitted in, and what is equal across them, by lavaan's rules.</summary>
internal sealed class Grouping
{
    private const string Loadings = "loadings";
    private const string Intercepts = "intercepts";
    private const string Thresholds = "thresholds";
    private const string Residuals = "residuals";
    private const string Means = "means";
    private const string FactorVariances = "lv.variances";

    private readonly IReadOnlyList<string> equal;
    private readonly Term[] partial;

    /// <param name="table">The model.</param>
    /// <param name="names">The groups.</param>
    /// <param name="equal">Some of <see cref="Classes"/>.</param>
    /// <param name="partial">The parameters that are exempt from them.</param>
    public Grouping(
        ParameterTable table,
        IReadOnlyList<string> names,
        IEnumerable<(string Class, Place Place)> equal,
        IEnumerable<(string Term, Place Place)> partial
    )
        : this(names)
    {
        this.equal = [.. equal.Select(each => Classes[Classes.Find(each.Class, each.Place, "class of parameters")])];
        Term[] held = [.. table.WithResponses().Parameters.Where(p => IsEqual(p, table)).Select(p => p.Term)];
        Term Exempt((string Text, Place Place) given) =>
            held.FirstOrDefault(term => term == Term.Parse(given.Text))
            ?? throw given.Place.Fault(
                $"'{given.Text}' is not among the parameters that are equal across groups. "
                    + (
                        held.Length == 0
                            ? "Name some classes of them first."
                            : Spelling.Advice(given.Text, held.Select(term => term.Text))
                    )
            );
        this.partial = [.. partial.Select(Exempt)];
        if (table.Syntax.Parameters.FirstOrDefault(p => p.EqualTo is not null) is Parameter tied)
        {
            throw tied.Place.Fault("equal() cannot go with groups. Give the parameters one label, or labels in c().");
        }
    }

    /// <summary>With nothing equal.</summary>
    public Grouping(IReadOnlyList<string> names)
    {
        Names = names;
        equal = [];
        partial = [];
    }

    public static IReadOnlyList<string> Classes { get; } =
    [
        Loadings,
        Intercepts,
        Thresholds,
        Means,
        "regressions",
        Residuals,
        "residual.covariances",
        FactorVariances,
        "lv.covariances",
    ];

    public IReadOnlyList<string> Names { get; }

    /// <summary>Each group's parameters. Those that are equal across groups share a label.</summary>
    public ParameterTable[] TablesOf(ParameterTable table)
    {
        if (equal.Contains(Thresholds) && !table.IsOfResponses)
        {
            throw table.Syntax.Place.Fault(
                "equal thresholds need ordered variables, and wlsmv, ulsmv or wls. For numbers, make the intercepts equal."
            );
        }
        if (
            equal.Contains(Residuals)
            && table.IsOfResponses
            && table.Ordered.Keys.Any(name => !partial.Contains(Term.Variance(name)))
        )
        {
            throw table.Syntax.Place.Fault(
                "the residual variance of an ordered variable follows from its scale, and cannot be made equal. Leave out 'residuals', or exempt these as partial."
            );
        }
        Parameter[][] byParameter = [.. table.Parameters.Select(p => AcrossGroups(p, table))];
        return
        [
            .. Names.Select(
                (_, group) => table with { Grouping = null, Parameters = [.. byParameter.Select(each => each[group])] }
            ),
        ];
    }

    /// <summary>One model of all groups' variables, each under a name such as <c>x1@north</c>.</summary>
    public ParameterTable Joined(ParameterTable[] tables)
    {
        string[] Each(Func<ParameterTable, IReadOnlyList<string>> variables) =>
            [.. tables.Zip(Names).SelectMany(pair => variables(pair.First).Select(name => InGroup(name, pair.Second)))];
        ParameterTable joined = tables[0] with
        {
            Observed = Each(table => table.Observed),
            Latent = Each(table => table.Latent),
            Correlates = Each(table => table.Correlates),
            Parameters =
            [
                .. from pair in tables.Zip(Names)
                from p in pair.First.Parameters
                select p with
                {
                    Left = InGroup(p.Left, pair.Second),
                    Right = InGroup(p.Right, pair.Second),
                },
            ],
        };
        if (joined.Observed.Count + joined.Latent.Count > Limits.Variables)
        {
            throw joined.Syntax.Place.Fault(
                $"over its {Names.Count} groups, the model has more variables than the limit of {Limits.Variables}."
            );
        }
        ModelParser.CheckCount(joined.Parameters.Count, joined.Syntax.Place);
        return joined;
    }

    private static string InGroup(string variable, string group) =>
        variable.Length == 0 ? "" : variable + Term.OfGroup + group;

    /// <summary>Covariates and correlates belong to none.</summary>
    private static string? ClassOf(Parameter p, ParameterTable table)
    {
        bool isLatent = table.Latent.Contains(p.Left);
        return p.Kind switch
        {
            TermKind.Threshold => Thresholds,
            TermKind.Scaling => null,
            _ when table.Correlates.Contains(p.Left) || table.Covariates.Contains(p.Left) => null,
            TermKind.Loading => Loadings,
            TermKind.Regression => "regressions",
            TermKind.Intercept => isLatent ? Means : Intercepts,
            _ when p.IsVariance => isLatent ? FactorVariances : Residuals,
            _ => isLatent ? "lv.covariances" : "residual.covariances",
        };
    }

    private bool IsEqual(Parameter p, ParameterTable table) => ClassOf(p, table) is string own && equal.Contains(own);

    /// <summary>A label of the user's own takes the place of the one that would make a parameter equal.</summary>
    private Parameter[] AcrossGroups(Parameter p, ParameterTable table)
    {
        Parameter[] all = [.. Names.Select((_, group) => p.InGroup(group, Names.Count))];
        if (p.IsDefault && (IsSetByFirstGroup(p, table) || IsSetByThresholds(p, table)))
        {
            return [all[0], .. all.Skip(1).Select(later => later with { Fixed = null })];
        }
        bool mustBeEqual = IsEqual(p, table) && !partial.Contains(p.Term);
        if (mustBeEqual && all.Select(each => each.Fixed).OfType<double>().Distinct().Count() > 1)
        {
            throw p.Place.Fault(
                $"{p.Term} is to be equal across groups, but is fixed to different values. Exempt it as partial."
            );
        }
        bool isHeld = mustBeEqual && all.Any(each => each.Fixed is null);
        return isHeld ? [.. all.Select(each => each with { Label = each.Label ?? p.Term.Text })] : all;
    }

    /// <summary>Equal thresholds give a response its origin in the later groups, and two of them its scale (Wu and Estabrook, 2016).</summary>
    private bool IsSetByThresholds(Parameter p, ParameterTable table) =>
        equal.Contains(Thresholds)
        && table.Ordered.TryGetValue(p.Left, out double[]? categories)
        && p.Kind switch
        {
            TermKind.Intercept => !equal.Contains(Intercepts) || partial.Contains(p.Term),
            TermKind.Scaling => categories.Length > 2,
            _ => false,
        };

    /// <summary>Equal intercepts give a factor its origin in the later groups, and equal loadings its scale.</summary>
    private bool IsSetByFirstGroup(Parameter p, ParameterTable table) =>
        !IsEqual(p, table)
        && ClassOf(p, table) switch
        {
            Means => equal.Contains(Intercepts),
            FactorVariances => table.Defaults.StdLv && equal.Contains(Loadings),
            _ => false,
        };
}
