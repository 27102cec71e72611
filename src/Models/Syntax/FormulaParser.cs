namespace Sim.Models.Syntax;

/// <summary>Reads one formula with its modifiers, such as <c>F =~ NA*x1 + a*x2</c>.</summary>
internal static class FormulaParser
{
    public static List<Parameter> Parse(Tokens tokens, string relation)
    {
        List<string> lefts = LeftSide(tokens, relation);
        var rights = new OrderedDictionary<string, Parameter>();
        do
        {
            // A plus at the end of one line and another at the start of the next are one.
            tokens.Skip("+");
            Parameter next = Operand(tokens, relation);
            rights[next.Right] = rights.TryGetValue(next.Right, out Parameter? earlier) ? Merged(earlier, next) : next;
        } while (tokens.Skip("+"));
        ModelParser.CheckCount((long)lefts.Count * rights.Count, tokens.Current.Place);
        return [.. lefts.SelectMany(left => rights.Values.Select(right => right with { Left = left }))];
    }

    /// <summary>Reads the names before the operator, and the operator.</summary>
    public static List<string> LeftSide(Tokens tokens, string relation)
    {
        List<string> lefts = [];
        do
        {
            string name = tokens.Name("a variable name").Text;
            lefts.Add(tokens.Skip(":") ? $"{name}:{tokens.Name("the second part of the product").Text}" : name);
        } while (tokens.Skip("+"));
        tokens.Expect(relation);
        return lefts;
    }

    /// <summary>As in lavaan, a variable named twice in one formula collects its modifiers: NA*x1 + a*x1.</summary>
    private static Parameter Merged(Parameter earlier, Parameter next) =>
        earlier with
        {
            Fixed = next.Fixed ?? earlier.Fixed,
            Freed = next.Freed || earlier.Freed,
            Start = next.Start ?? earlier.Start,
            Label = next.Label ?? earlier.Label,
            EqualTo = next.EqualTo ?? earlier.EqualTo,
            Lower = next.Lower ?? earlier.Lower,
            Upper = next.Upper ?? earlier.Upper,
            ByGroup = (earlier.ByGroup, next.ByGroup) switch
            {
                ({ } first, { } second) when first.Count == second.Count => [.. first.Zip(second, Merged)],
                ({ }, { }) => throw next.Place.Fault(
                    "two c() of one parameter differ in length. Give a value for each group."
                ),
                _ => next.ByGroup ?? earlier.ByGroup,
            },
        };

    private static Parameter Operand(Tokens tokens, string relation)
    {
        TermKind kind = relation switch
        {
            "=~" => TermKind.Loading,
            "~~" => TermKind.Covariance,
            "|" => TermKind.Threshold,
            "~*~" => TermKind.Scaling,
            _ => TermKind.Regression,
        };
        var parameter = new Parameter(kind, "", "", tokens.Current.Place);
        while (!IsVariable(tokens))
        {
            parameter = Modifier(tokens, parameter);
        }
        Token variable = tokens.Next();
        if (variable.Kind == TokenKind.Number)
        {
            return Intercept(variable, relation, parameter);
        }
        if (!tokens.Skip(":"))
        {
            return parameter with { Right = variable.Text };
        }
        if (relation == "=~")
        {
            throw variable.Place.Fault(
                "an interaction is not supported after '=~'. It can only be a predictor, as in 'Y ~ X:Z'."
            );
        }
        Token second = tokens.Name("the second factor of the interaction");
        return parameter with { Right = $"{variable.Text}:{second.Text}" };
    }

    private static Parameter Intercept(Token number, string relation, Parameter parameter)
    {
        if (relation != "~" || number.Text is not ("1" or "0"))
        {
            string hint =
                relation == "=~"
                    ? "A factor without indicators is written 'F =~ 0'."
                    : "An intercept is written 'y ~ 1'.";
            throw number.Place.Fault($"expected a variable name, but found {number}. {hint}");
        }
        return parameter with { Kind = TermKind.Intercept, Fixed = number.Text == "0" ? 0 : parameter.Fixed };
    }

    private static bool IsVariable(Tokens tokens) =>
        tokens.Current.Kind is TokenKind.Name or TokenKind.Number
        && tokens.Peek(1) is not { Kind: TokenKind.Symbol, Text: "*" or "?" or "(" or "^" or "/" };

    private static Parameter Modifier(Tokens tokens, Parameter parameter)
    {
        Token first = tokens.Current;
        if (first.Kind == TokenKind.End)
        {
            throw tokens.Unexpected("a variable name");
        }
        if (first.Kind == TokenKind.Quoted)
        {
            parameter = parameter with { Label = tokens.Next().Text };
        }
        else if (first.Kind == TokenKind.Name && tokens.Peek(1).Is("(") && !Call.Functions.Contains(first.Text))
        {
            parameter = NamedModifier(tokens, parameter);
        }
        else
        {
            Expression value = Quotient(tokens);
            if (value is Constant start && tokens.Skip("?"))
            {
                return parameter with { Start = start.Value };
            }
            parameter = WithValue(parameter, value, first);
        }
        tokens.Expect("*");
        return parameter;
    }

    private static Expression Quotient(Tokens tokens)
    {
        Token first = tokens.Current;
        Expression value = ExpressionParser.Factor(tokens);
        while (tokens.Skip("/"))
        {
            value = ExpressionParser.Checked(value / ExpressionParser.Factor(tokens), first.Place);
        }
        return value;
    }

    private static Parameter WithValue(Parameter parameter, Expression value, Token first) =>
        value switch
        {
            Constant constant when parameter.Fixed is null => parameter with { Fixed = constant.Value },
            Symbol { Name: "NA" } => parameter with { Freed = true },
            Symbol label when parameter.Label is null => parameter with { Label = label.Name },
            _ => throw first.Place.Fault(
                "a modifier is one number, one label, NA or start(). "
                    + "For anything else, label the parameter and add 'label == expression'."
            ),
        };

    private static Parameter NamedModifier(Tokens tokens, Parameter parameter)
    {
        Token function = tokens.Next();
        tokens.Expect("(");
        parameter = function.Text switch
        {
            "start" => OneOrEach(tokens, parameter, each => each with { Start = ExpressionParser.Number(tokens) }),
            "label" => OneOrEach(tokens, parameter, each => each with { Label = QuotedLabel(tokens) }),
            "c" => EachGroup(tokens, parameter, each => ValueOfGroup(tokens, each)),
            "equal" => parameter with { EqualTo = QuotedLabel(tokens) },
            "lower" => parameter with { Lower = Bound(tokens, none: -new Symbol("Inf")) },
            "upper" => parameter with { Upper = Bound(tokens, none: new Symbol("Inf")) },
            _ => throw function.Place.Fault(
                $"the modifier {function.Text}() is not supported. "
                    + "Supported: a number, NA, a label, c(), start(), label(), equal(), lower() and upper()."
            ),
        };
        tokens.Expect(")");
        return parameter;
    }

    private static Parameter OneOrEach(Tokens tokens, Parameter parameter, Func<Parameter, Parameter> read)
    {
        if (tokens.Current is not { Kind: TokenKind.Name, Text: "c" } || !tokens.Peek(1).Is("("))
        {
            return read(parameter);
        }
        tokens.Next();
        tokens.Expect("(");
        parameter = EachGroup(tokens, parameter, read);
        tokens.Expect(")");
        return parameter;
    }

    /// <summary>Reads the inside of <c>c()</c>. A single value is that of all groups.</summary>
    private static Parameter EachGroup(Tokens tokens, Parameter parameter, Func<Parameter, Parameter> read)
    {
        var blank = new Parameter(parameter.Kind, "", "", parameter.Place);
        List<Parameter> groups = [];
        do
        {
            groups.Add(read(blank));
        } while (tokens.Skip(","));
        return Merged(parameter, groups is [Parameter only] ? only : blank with { ByGroup = groups });
    }

    /// <summary>A number, NA or a label. In lavaan an empty label is none.</summary>
    private static Parameter ValueOfGroup(Tokens tokens, Parameter parameter)
    {
        Token first = tokens.Current;
        if (first.Kind != TokenKind.Quoted)
        {
            return WithValue(parameter, Quotient(tokens), first);
        }
        tokens.Next();
        return first.Text.Length == 0 ? parameter : parameter with { Label = first.Text };
    }

    private static double? Bound(Tokens tokens, Expression none)
    {
        Token first = tokens.Current;
        Expression bound = ExpressionParser.Sum(tokens);
        if (bound == none)
        {
            return null;
        }
        if (bound is not Constant constant)
        {
            throw first.Place.Fault("a bound is a number. For anything else, label the parameter and add 'a > b'.");
        }
        return constant.Value;
    }

    private static string QuotedLabel(Tokens tokens)
    {
        if (tokens.Current.Kind != TokenKind.Quoted)
        {
            throw tokens.Unexpected("a label in quotes");
        }
        return tokens.Next().Text;
    }
}
