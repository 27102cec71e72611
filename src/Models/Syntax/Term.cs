namespace Sim.Models.Syntax;

internal enum TermKind
{
    Loading,
    Regression,
    Covariance,
    Intercept,

    /// <summary>A function of one variable or scale, such as <c>alpha[X]</c>.</summary>
    Indexed,

    /// <summary>A defined parameter, a statistic of the fit, or a name that a user's method chose.</summary>
    Named,

    /// <summary>Of an ordered variable, such as <c>x1|t2</c>.</summary>
    Threshold,

    /// <summary>The inverse standard deviation of the response behind an ordered variable, <c>x1~*~x1</c>.</summary>
    Scaling,
}

/// <summary>
/// A quantity that a method reports, written as lavaan writes it. Two terms are equal whatever their spaces, and
/// whichever side of a covariance comes first.
/// </summary>
internal sealed class Term : IEquatable<Term>
{
    /// <summary>Between a model's name and its term, as in <c>equal::chisq</c>.</summary>
    public const string OfModel = "::";

    /// <summary>Between a parameter and its group, as in <c>F=~x2@north</c>.</summary>
    public const char OfGroup = '@';

    private readonly int hash;

    private Term(TermKind kind, string left, string right, string text)
    {
        Kind = kind;
        Left = left;
        Right = right;
        Text = text;
        Canonical = CanonicalOf(text.Replace(" ", ""));
        hash = Canonical.GetHashCode(StringComparison.Ordinal);
    }

    public static Term ChiSquare { get; } = Named("chisq");

    public static Term Df { get; } = Named("df");

    public static Term PValue { get; } = Named("pvalue");

    public static Term ScaledPValue { get; } = Named("pvalue.scaled");

    public static Term BollenStine { get; } = Named("pvalue.bollen.stine");

    /// <summary>Of those that a built-in method reports, the first is its own test of fit.</summary>
    public static IReadOnlyList<Term> TestsOfFit { get; } = [BollenStine, ScaledPValue, PValue];

    public static Term LogLikelihood { get; } = Named("logl");

    /// <summary>How many completed data sets were pooled.</summary>
    public static Term Imputations { get; } = Named("imputations");

    /// <summary>How many completed data sets gave an inadmissible solution.</summary>
    public static Term ImproperImputations { get; } = Named("improper_imputations");

    public TermKind Kind { get; }

    /// <summary>The left side of a parameter, the function of an indexed term, or the whole of a name.</summary>
    public string Left { get; }

    /// <summary>The right side of a parameter, or what an indexed term is of; otherwise empty.</summary>
    public string Right { get; }

    /// <summary>The group of a parameter, or of what an indexed term is of; otherwise null.</summary>
    public string? Group => Kind == TermKind.Indexed ? GroupIn(Right, from: 0) : GroupIn(Text, OperatorIn(Text));

    /// <summary>As it is shown and stored.</summary>
    public string Text { get; }

    /// <summary>The same text for equal terms.</summary>
    public string Canonical { get; }

    public bool IsVariance => Kind == TermKind.Covariance && Left == Right;

    /// <summary>Without the name of its model, if it has one.</summary>
    public Term Bare => field ??= Text.Split(OfModel, 2) is [_, string own] ? Parse(own) : this;

    /// <summary>Whether it describes the fit as a whole, so that it has no standard error and no true value.</summary>
    public bool IsStatistic =>
        Bare == ChiSquare
        || Bare == Df
        || Bare == PValue
        || Bare == LogLikelihood
        || Bare == Imputations
        || Bare == ImproperImputations;

    public bool IsPValue => TestsOfFit.Contains(Bare);

    /// <summary>Whether a study stores it only by its full name, so that older studies store what they did.</summary>
    public bool IsOnRequest => Bare == ImproperImputations;

    public static bool operator ==(Term? first, Term? second) => Equals(first, second);

    public static bool operator !=(Term? first, Term? second) => !Equals(first, second);

    public static Term Of(TermKind kind, string left, string right)
    {
        string text = kind switch
        {
            TermKind.Loading => $"{left}=~{right}",
            TermKind.Regression => $"{left}~{right}",
            TermKind.Covariance => $"{left}~~{right}",
            TermKind.Intercept => $"{left}~1",
            TermKind.Threshold => $"{left}|{right}",
            TermKind.Scaling => $"{left}~*~{right}",
            TermKind.Indexed => $"{left}[{right}]",
            _ => left,
        };
        return new Term(kind, left, right, text);
    }

    public static Term Named(string name) => Of(TermKind.Named, name, "");

    public static Term Loading(string factor, string indicator) => Of(TermKind.Loading, factor, indicator);

    public static Term Regression(string outcome, string predictor) => Of(TermKind.Regression, outcome, predictor);

    public static Term Covariance(string first, string second) => Of(TermKind.Covariance, first, second);

    public static Term Variance(string variable) => Covariance(variable, variable);

    public static Term Intercept(string variable) => Of(TermKind.Intercept, variable, "");

    public static Term Indexed(string function, string variable) => Of(TermKind.Indexed, function, variable);

    /// <summary>
    /// Reads a term from a file or a user. Any text is a term, since a user's method chooses its own.
    /// </summary>
    public static Term Parse(string text)
    {
        (TermKind kind, string left, string right) = Split(WithoutGroup(text.Trim()));
        return new Term(kind, left.Trim(), right.Trim(), text);
    }

    /// <summary>A parameter in one group.</summary>
    public Term At(string group) => new(Kind, Left, Right, Text + OfGroup + group);

    /// <summary>As one of several models reports it.</summary>
    public Term In(string model) => Parse(model + OfModel + Text);

    public bool Equals(Term? other) => ReferenceEquals(this, other) || Canonical == other?.Canonical;

    public override bool Equals(object? obj) => Equals(obj as Term);

    public override int GetHashCode() => hash;

    public override string ToString() => Text;

    /// <summary>With the sides of a covariance in order, also after a model's name or in brackets.</summary>
    private static string CanonicalOf(string text)
    {
        if (text.Split(OfModel, 2) is [string model, string own] && !model.Contains('~'))
        {
            return model + OfModel + CanonicalOf(own);
        }
        if (Split(text) is (TermKind.Indexed, string function, string inner))
        {
            return $"{function}[{CanonicalOf(inner)}]";
        }
        string parameter = WithoutGroup(text);
        return string.Join("~~", parameter.Split("~~").Order(StringComparer.Ordinal)) + text[parameter.Length..];
    }

    private static int OperatorIn(string text) => text.AsSpan().IndexOfAny('~', '|');

    private static string? GroupIn(string text, int from) =>
        from >= 0 && text.IndexOf(OfGroup, from) is int at and >= 0 ? text[(at + 1)..] : null;

    /// <summary>An indexed term keeps its group inside its brackets.</summary>
    private static string WithoutGroup(string text) =>
        Split(text).Kind != TermKind.Indexed && GroupIn(text, OperatorIn(text)) is string group
            ? text[..^(group.Length + 1)]
            : text;

    private static (TermKind Kind, string Left, string Right) Split(string text)
    {
        if (text.Split('[', 2) is [string function, string rest] && rest.EndsWith(']') && !function.Contains('~'))
        {
            return (TermKind.Indexed, function, rest[..^1]);
        }
        if (
            text.Split('|', 2, StringSplitOptions.TrimEntries) is [string cut, ['t', _, ..] threshold]
            && threshold[1..].All(char.IsAsciiDigit)
        )
        {
            return (TermKind.Threshold, cut, threshold);
        }
        if (text.Split("~*~", 2) is [string response, string same])
        {
            return (TermKind.Scaling, response, same);
        }
        if (text.Split("=~", 2) is [string factor, string indicator])
        {
            return (TermKind.Loading, factor, indicator);
        }
        if (text.Split("~~", 2) is [string first, string second])
        {
            return (TermKind.Covariance, first, second);
        }
        if (text.Split('~', 2) is [string outcome, string predictor])
        {
            return predictor.Trim() == "1"
                ? (TermKind.Intercept, outcome, "")
                : (TermKind.Regression, outcome, predictor);
        }
        return (TermKind.Named, text, "");
    }
}
