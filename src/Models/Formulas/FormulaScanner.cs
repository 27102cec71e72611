using System.Text.RegularExpressions;
using Sim.Models.Input;
using Sim.Models.Syntax;

namespace Sim.Models.Formulas;

/// <summary>The tokens of a formula, one at a time, since the terms in some brackets are read as they stand.</summary>
internal sealed partial class FormulaScanner
{
    private readonly string text;
    private int position;
    private Place place;

    public FormulaScanner(SourceText source)
    {
        text = Tokens.Plain(source.Text).TrimEnd();
        place = source.Start;
        Current = Read();
    }

    public Token Current { get; private set; }

    public Token Next()
    {
        Token token = Current;
        Current = Read();
        return token;
    }

    public bool Skip(string symbol)
    {
        bool found = Current.Is(symbol);
        if (found)
        {
            Next();
        }

        return found;
    }

    /// <summary>From the current opening bracket to the next closing one: the texts between the commas.</summary>
    public string[] PlainArguments()
    {
        int end = text.IndexOf(')', position);
        if (end < 0)
        {
            throw place.Fault("a '(' is never closed. Add the ')'.");
        }

        string inner = text[position..end];
        place = place.Down(inner.Count('\n'));
        position = end + 1;
        Current = Read();
        string[] arguments = inner.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        return [.. arguments.Select(argument => argument.Trim('`', '"', '\''))];
    }

    public InputException Unexpected(string expected)
    {
        string found = Current.Kind == TokenKind.End ? "the end of the expression" : Current.ToString();
        string advice = Current.Text switch
        {
            "=" => " To compare, write ==.",
            "~" or "@" or "[" => " Put a term in a function, as in est(Y~X).",
            ":" => " Write a product with *, a range as x1..x4, and a term in a function, as in est(free::chisq).",
            _ => "",
        };
        return Current.Place.Fault($"expected {expected}, but found {found}.{advice}");
    }

    private Token Read()
    {
        Match match = Pattern().Match(text, position);
        place = place.Down(match.Groups["space"].ValueSpan.Count('\n'));
        position += match.Length;
        if (match.Groups["number"] is { Success: true } number)
        {
            return new Token(TokenKind.Number, number.Value, place);
        }

        if (match.Groups["name"] is { Success: true } name)
        {
            return new Token(TokenKind.Name, name.Value, place);
        }

        string symbol = match.Groups["symbol"].Value switch
        {
            "&&" or "and" => "&",
            "||" or "or" => "|",
            "not" => "!",
            string other => other,
        };
        return new Token(symbol.Length == 0 ? TokenKind.End : TokenKind.Symbol, symbol, place);
    }

    [GeneratedRegex(
        """
            \G (?<space>(?>\s+|\#[^\n]*)*)
            ( (?<number>([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?)
            | (?<symbol>(and|or|not)(?![\w.]))
            | (?<name>[\p{L}._][\p{L}\p{M}\p{Nd}._]*) | `(?<name>[^`\n]+)`
            | (?<symbol>%in% | == | <= | >= | != | && | \|\| | \S) )?
            """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture
    )]
    private static partial Regex Pattern();
}
