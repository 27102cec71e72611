using Sim.Models.Input;
using Sim.Models.Syntax;

namespace Sim.Models.Formulas;

/// <summary>
/// Reads the formulas of outcomes and missingness, with R's precedence: ^, signs, %in%, * and /, + and -, comparisons, !, &amp;, |.
/// </summary>
internal sealed class FormulaReader(SourceText source, IVocabulary vocabulary)
{
    private readonly FormulaScanner tokens = new(source);
    private int depth;

    /// <summary>Whether what was read has no test in it.</summary>
    public bool IsArithmetic { get; private set; } = true;

    public Operand Read()
    {
        Operand[] values = Either();
        if (tokens.Current.Kind != TokenKind.End)
        {
            throw tokens.Unexpected("an operator");
        }

        return values is [Operand only]
            ? only
            : throw source.Start.Fault(
                $"the expression gives {values.Length} values, and must give one. Put it in any(), all(), sum() or mean()."
            );
    }

    private Operand[] Either() => Nested(() => Chain(Both, "|"));

    private Operand[] Both() => Chain(Negation, "&");

    private Operand[] Negation() =>
        tokens.Skip("!") ? Noted([.. Nested(Negation).Select(Operators.Not)]) : Comparison();

    private Operand[] Comparison()
    {
        Operand[] left = Sum();
        if (!Operators.Comparisons.Any(tokens.Current.Is))
        {
            return left;
        }

        Operand[] compared = Join(left, tokens.Next(), Sum());
        return Operators.Comparisons.Any(tokens.Current.Is)
            ? throw tokens.Current.Place.Fault("comparisons cannot be chained. Write a < b & b < c.")
            : compared;
    }

    private Operand[] Sum() => Chain(Product, "+", "-");

    private Operand[] Product() => Chain(Membership, "*", "/");

    private Operand[] Membership()
    {
        Operand[] values = Signed();
        if (!tokens.Current.Is("%in%"))
        {
            return values;
        }

        Place place = tokens.Next().Place;
        Operand[] set = Signed();
        Operand IsMember(Operand value) =>
            FormulaFunctions.Reduced(
                "any",
                Operators.Each(pair => Operators.Join("==", pair[0], pair[1]), place, [value], set)
            );
        return Noted(Operators.WithinLimit(Array.ConvertAll(values, IsMember), place));
    }

    private Operand[] Signed()
    {
        if (tokens.Current.Is("-") || tokens.Current.Is("+"))
        {
            return Join([Operand.Literal(0)], tokens.Next(), Nested(Signed));
        }

        Operand[] atom = Noted(Operators.WithinLimit(Atom(), tokens.Current.Place));
        return tokens.Current.Is("^") ? Join(atom, tokens.Next(), Nested(Signed)) : atom;
    }

    private Operand[] Atom()
    {
        if (tokens.Skip("("))
        {
            Operand[] inner = Either();
            return tokens.Skip(")") ? inner : throw tokens.Unexpected("')'");
        }

        // R reads a + !b too.
        if (tokens.Current.Is("!"))
        {
            return Negation();
        }

        if (tokens.Current.Kind is not (TokenKind.Number or TokenKind.Name))
        {
            throw tokens.Unexpected("a number, a name or '('");
        }

        Token token = tokens.Next();
        if (token.Kind == TokenKind.Number)
        {
            return Numbers.TryParse(token.Text, out double value)
                ? [Operand.Literal(value)]
                : throw token.Place.Fault($"the number {token} is too large.");
        }

        return token.Text switch
        {
            _ when tokens.Current.Is("(") => Call(token),
            "TRUE" => [Operand.Literal(1, isLogical: true)],
            "FALSE" => [Operand.Literal(0, isLogical: true)],
            "NA" => [Operand.Literal(double.NaN, isLogical: true)],
            _ => vocabulary.Name(token.Text, token.Place),
        };
    }

    private Operand[] Call(Token name)
    {
        if (vocabulary.Functions.Contains(name.Text))
        {
            return vocabulary.Call(name.Text, tokens.PlainArguments(), name.Place);
        }

        if (name.Text is "scale" or "sd" or "var" or "median" or "quantile")
        {
            throw name.Place.Fault(
                $"there is no function '{name.Text}': a formula sees one case or one replication. In missingness, z(x) is the "
                    + "standard score, as in z(x) > qnorm(0.75)."
            );
        }

        Names.Find([.. FormulaFunctions.All, .. vocabulary.Functions], name.Text, name.Place, "function");
        tokens.Next();
        List<Operand[]> arguments = [];
        while (!tokens.Skip(")"))
        {
            if (arguments.Count > 0 && !tokens.Skip(","))
            {
                throw tokens.Unexpected("',' or ')'");
            }

            arguments.Add(Either());
            if (arguments.Count > Limits.ExpressionNodes)
            {
                throw name.Place.Fault($"{name.Text}() has more arguments than the limit of {Limits.ExpressionNodes}.");
            }
        }

        return FormulaFunctions.Apply(name.Text, [.. arguments], name.Place);
    }

    private Operand[] Chain(Func<Operand[]> operand, params string[] symbols)
    {
        Operand[] result = operand();
        while (symbols.Any(tokens.Current.Is))
        {
            result = Join(result, tokens.Next(), operand());
        }

        return result;
    }

    private Operand[] Join(Operand[] left, Token symbol, Operand[] right) =>
        Noted(Operators.Each(pair => Operators.Join(symbol.Text, pair[0], pair[1]), symbol.Place, left, right));

    private Operand[] Noted(Operand[] values)
    {
        IsArithmetic &= !values.Any(value => value.IsLogical);
        return values;
    }

    private Operand[] Nested(Func<Operand[]> read)
    {
        depth++;
        Limits.CheckExpressionDepth(depth, tokens.Current.Place);

        Operand[] values = read();
        depth--;
        return values;
    }
}
