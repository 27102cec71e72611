using System.Text.RegularExpressions;
using Sim.Models.Input;

namespace Sim.Models.Syntax;

/// <summary>The tokens of one statement of a model or scale file, read from left to right.</summary>
internal sealed partial class Tokens(IReadOnlyList<Token> tokens)
{
    private int position;

    public Token Current => Peek(0);

    public bool AtEnd => position >= tokens.Count;

    public IReadOnlyList<Token> All => tokens;

    /// <summary>
    /// Splits text at line ends and semicolons, without comments. As in lavaan, a line that has no operator
    /// continues the one before it.
    /// </summary>
    public static List<Tokens> Statements(SourceText source, Func<Token, bool> isOperator)
    {
        List<List<Token>> statements = [];
        foreach (List<Token> line in Lines(source).Where(line => line.Count > 0))
        {
            bool opensBlock = line.Count > 1 && line[1].Is(":") && line[0].Text is "group" or "level";
            if (statements.Count > 0 && !line.Any(isOperator) && !opensBlock)
            {
                statements[^1].AddRange(line);
            }
            else
            {
                statements.Add(line);
            }
        }
        return [.. statements.Select(statement => new Tokens(statement))];
    }

    public Token Peek(int ahead) =>
        position + ahead < tokens.Count ? tokens[position + ahead] : new Token(TokenKind.End, "", tokens[^1].Place);

    public Token Next()
    {
        Token token = Current;
        position++;
        return token;
    }

    public bool Skip(string symbol)
    {
        bool found = Current.Is(symbol);
        if (found)
        {
            position++;
        }
        return found;
    }

    public void Expect(string symbol)
    {
        if (!Skip(symbol))
        {
            throw Unexpected($"'{symbol}'");
        }
    }

    public Token Name(string what)
    {
        if (Current.Kind != TokenKind.Name)
        {
            throw Unexpected(what);
        }
        return Next();
    }

    public void ExpectEnd(string otherwise)
    {
        if (!AtEnd)
        {
            throw Unexpected($"{otherwise} or the end of the line");
        }
    }

    public InputException Unexpected(string expected) =>
        Current.Place.Fault($"expected {expected}, but found {Current}.");

    private static List<List<Token>> Lines(SourceText source)
    {
        List<Token> line = [];
        List<List<Token>> lines = [line];
        Place place = source.Start;
        foreach (Match match in Pattern().Matches(Plain(source.Text)))
        {
            if (match.Value is "\n" or ";")
            {
                place = place.Down(match.Value == "\n" ? 1 : 0);
                line = [];
                lines.Add(line);
            }
            else if (!match.Groups["comment"].Success)
            {
                line.Add(Classify(match, place));
            }
        }
        return lines;
    }

    private static Token Classify(Match match, Place place)
    {
        if (match.Groups["number"].Success)
        {
            return new Token(TokenKind.Number, match.Value, place);
        }
        if (match.Groups["name"].Success)
        {
            return new Token(TokenKind.Name, match.Groups["name"].Value, place);
        }
        if (match.Groups["quoted"].Success)
        {
            return new Token(TokenKind.Quoted, match.Groups["quoted"].Value, place);
        }
        return new Token(TokenKind.Symbol, match.Value.Replace(" ", ""), place);
    }

    /// <summary>Undoes what word processors and PDF readers do to plain text.</summary>
    public static string Plain(string text) =>
        text.Replace('\u2212', '-')
            .Replace('\u2013', '-')
            .Replace('\u02DC', '~')
            .Replace('\u223C', '~')
            .Replace('\u201C', '"')
            .Replace('\u201D', '"')
            .Replace('\u2018', '\'')
            .Replace('\u2019', '\'')
            .Replace("\u200B", "")
            .Replace("\uFEFF", "");

    [GeneratedRegex(
        """
            (?<comment>(\#|!(?!=))[^\n]*) | \n
            | (?<number>([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?)
            | (?<name>[\p{L}._][\p{L}\p{M}\p{Nd}._]*) | `(?<name>[^`\n]+)`
            | "(?<quoted>[^"\n]*)" | '(?<quoted>[^'\n]*)'
            | ~\*~ | =\ ?~ | ~\ ?~ | <~ | := | == | <= | >= | != | \S
            """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture
    )]
    private static partial Regex Pattern();
}
