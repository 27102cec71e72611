namespace Sim.Models;

internal enum ParameterKind
{
    Loading,
    Regression,
    Covariance,
    Intercept,
}

/// <summary>One row of lavaan's parameter table. An intercept has an empty right side.</summary>
internal sealed record Parameter(ParameterKind Kind, string Left, string Right, Place Place)
{
    public double? Fixed { get; init; }

    /// <summary>Written with <c>NA*</c>: free whatever the defaults say.</summary>
    public bool Freed { get; init; }

    public double? Start { get; init; }

    public string? Label { get; init; }

    /// <summary>Added by the defaults, not written by the user.</summary>
    public bool IsDefault { get; init; }

    public bool IsPath => Kind is ParameterKind.Loading or ParameterKind.Regression;

    public bool IsVariance => Kind == ParameterKind.Covariance && Left == Right;

    public bool IsInteraction => Kind == ParameterKind.Regression && Right.Contains(':');

    /// <summary>The variable that a path points at.</summary>
    public string To => Kind == ParameterKind.Loading ? Right : Left;

    public string From => Kind == ParameterKind.Loading ? Left : Right;

    public string Term => Left + Kind switch
    {
        ParameterKind.Loading => "=~",
        ParameterKind.Regression => "~",
        ParameterKind.Covariance => "~~",
        _ => "~1",
    } + Right;

    /// <summary>Equal for two ways of writing the same parameter.</summary>
    public string Identity => IsPath ? $"{To}~{From}" : Terms.Canonical(Term);
}

/// <summary><c>name := value</c>.</summary>
internal sealed record Definition(string Name, Expression Value, Place Place);

/// <summary><c>left == right</c>.</summary>
internal sealed record Constraint(Expression Left, Expression Right, Place Place);

/// <summary>A model as the user wrote it, before any defaults.</summary>
internal sealed record ModelSyntax(IReadOnlyList<Parameter> Parameters, IReadOnlyList<Definition> Definitions, IReadOnlyList<Constraint> Constraints, Place Place);
