using Sim.Models.Input;

namespace Sim.Models.Syntax;

/// <summary>One row of lavaan's parameter table. An intercept has an empty right side.</summary>
internal sealed record Parameter(TermKind Kind, string Left, string Right, Place Place)
{
    public double? Fixed { get; init; }

    /// <summary>Written with <c>NA*</c>: free whatever the defaults say.</summary>
    public bool Freed { get; init; }

    public double? Start { get; init; }

    public string? Label { get; init; }

    /// <summary>The parameter or label that <c>equal()</c> names, until the table turns that into a label.</summary>
    public string? EqualTo { get; init; }

    public double? Lower { get; init; }

    public double? Upper { get; init; }

    /// <summary>The modifiers in <c>c()</c>, one for each group. They take the place of the others.</summary>
    public IReadOnlyList<Parameter>? ByGroup { get; init; }

    /// <summary>Added by the defaults, not written by the user.</summary>
    public bool IsDefault { get; init; }

    public bool IsPath => Kind is TermKind.Loading or TermKind.Regression;

    public bool IsVariance => Kind == TermKind.Covariance && Left == Right;

    /// <summary>Whether only an ordered variable can have it.</summary>
    public bool IsOfResponse => Kind is TermKind.Threshold or TermKind.Scaling;

    public bool IsInteraction => Kind == TermKind.Regression && Right.Contains(':');

    /// <summary>The variable that a path points at.</summary>
    public string To => Kind == TermKind.Loading ? Right : Left;

    public string From => Kind == TermKind.Loading ? Left : Right;

    /// <summary>The variables that it names.</summary>
    public string[] Sides => Right.Length > 0 && Kind != TermKind.Threshold ? [Left, Right] : [Left];

    public Term Term => Term.Of(Kind, Left, Right);

    /// <summary>Equal for two ways of writing the same parameter.</summary>
    public Term Identity => IsPath ? Term.Regression(To, From) : Term;

    /// <summary>With the modifiers of one of so many groups.</summary>
    public Parameter InGroup(int group, int groups)
    {
        if (ByGroup is null)
        {
            return this;
        }
        if (ByGroup.Count != groups)
        {
            string fix =
                groups == 1
                    ? "there are no groups. Give one value, or name the groups"
                    : $"there are {groups}. Give one for each";
            throw Place.Fault($"c() gives '{Term}' values for {ByGroup.Count} groups, but {fix}.");
        }
        Parameter own = ByGroup[group];
        return this with
        {
            Fixed = own.Fixed ?? (own.Freed ? null : Fixed),
            Start = own.Start ?? Start,
            Label = own.Label ?? Label,
            ByGroup = null,
        };
    }
}

/// <summary><c>name := value</c>.</summary>
internal sealed record Definition(string Name, Expression Value, Place Place);

/// <summary><c>left == right</c>, or as an inequality <c>left &gt; right</c>, which allows equality too.</summary>
internal sealed record Constraint(Expression Left, Expression Right, Place Place, bool IsInequality = false);

/// <summary>A model as the user wrote it, before any defaults.</summary>
internal sealed record ModelSyntax(
    IReadOnlyList<Parameter> Parameters,
    IReadOnlyList<Definition> Definitions,
    IReadOnlyList<Constraint> Constraints,
    Place Place
)
{
    /// <summary>The factors written as <c>F =~ 0</c>, which need no indicators.</summary>
    public IReadOnlyList<string> Phantoms { get; init; } = [];
}
