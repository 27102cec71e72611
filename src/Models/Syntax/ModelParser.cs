using Sim.Models.Input;

namespace Sim.Models.Syntax;

/// <summary>Reads lavaan's model syntax (Rosseel, 2012). What Sim cannot fit is refused by name.</summary>
internal static class ModelParser
{
    public static ModelSyntax Parse(SourceText source)
    {
        List<Parameter> parameters = [];
        List<Definition> definitions = [];
        List<Constraint> constraints = [];
        var faults = new Faults();
        foreach (Tokens statement in Tokens.Statements(source, IsOperator).TakeWhile(_ => !faults.IsFull))
        {
            faults.Try(() =>
            {
                Place place = statement.Current.Place;
                switch (OperatorOf(statement))
                {
                    case ":=":
                        string name = statement.Name("the name to define").Text;
                        statement.Expect(":=");
                        definitions.Add(new Definition(name, ExpressionParser.Sum(statement), place));
                        break;
                    case "==":
                        Expression left = ExpressionParser.Sum(statement);
                        statement.Expect("==");
                        constraints.Add(new Constraint(left, ExpressionParser.Sum(statement), place));
                        break;
                    case string relation:
                        parameters.AddRange(Formula(statement, relation));
                        break;
                }
                statement.ExpectEnd("'+'");
                CheckCount(parameters.Count + definitions.Count + constraints.Count, place);
            });
        }
        faults.Try(() => RefuseRepeats(parameters));
        faults.ThrowIfAny();
        return parameters.Count > 0
            ? new ModelSyntax(parameters, definitions, constraints, source.Start)
            : throw source.Start.Fault("the model is empty. Write at least one formula, such as 'Y ~ X'.");
    }

    public static void CheckCount(long parameters, Place place)
    {
        if (parameters > Limits.Parameters)
        {
            throw place.Fault($"the model has more parameters than the limit of {Limits.Parameters}.");
        }
    }

    private static bool IsOperator(Token token) =>
        token.Kind == TokenKind.Symbol
        && (token.Text is "=~" or "~" or "~~" or ":=" or "==" || Unsupported(token.Text) is not null);

    private static string? Unsupported(string symbol) =>
        symbol switch
        {
            "<~" => "formative factors",
            "|" => "thresholds",
            "~*~" => "scaling factors",
            "%" => "group weights",
            "<" or ">" or "<=" or ">=" or "!=" => "inequality constraints",
            _ => null,
        };

    private static string OperatorOf(Tokens statement)
    {
        Token first = statement.Current;
        if (statement.Peek(1).Is(":") && first.Text is "group" or "level" or "block" or "class")
        {
            throw first.Place.Fault($"'{first.Text}:' blocks are not supported. Sim fits one group at one level.");
        }
        if (first.Text == "efa" && statement.Peek(1).Is("("))
        {
            throw first.Place.Fault("efa() blocks are not supported. Write the loadings of a confirmatory model.");
        }
        if (statement.All.FirstOrDefault(token => token.Is("<")) is Token arrow && statement.Peek(2).Is("-"))
        {
            throw arrow.Place.Fault("this looks like R code. Keep only the model text between the quotes.");
        }
        Token found = statement.All.FirstOrDefault(IsOperator)
            ?? throw first.Place.Fault("the line has no operator. Use =~, ~, ~~, := or ==.");
        return Unsupported(found.Text) is string feature
            ? throw found.Place.Fault($"{feature} ({found}) are not supported. Remove the line.")
            : found.Text;
    }

    private static List<Parameter> Formula(Tokens tokens, string relation)
    {
        List<string> lefts = [];
        do
        {
            lefts.Add(tokens.Name("a variable name").Text);
        } while (tokens.Skip("+"));
        tokens.Expect(relation);

        // As in lavaan, a variable named twice in one formula collects its modifiers: NA*x1 + a*x1.
        var rights = new OrderedDictionary<string, Parameter>();
        do
        {
            Parameter next = Operand(tokens, relation);
            rights[next.Right] = rights.TryGetValue(next.Right, out Parameter? earlier)
                ? earlier with
                {
                    Fixed = next.Fixed ?? earlier.Fixed,
                    Freed = next.Freed || earlier.Freed,
                    Start = next.Start ?? earlier.Start,
                    Label = next.Label ?? earlier.Label,
                }
                : next;
        } while (tokens.Skip("+"));
        CheckCount((long)lefts.Count * rights.Count, tokens.Current.Place);
        return [.. lefts.SelectMany(left => rights.Values.Select(right => right with { Left = left }))];
    }

    private static Parameter Operand(Tokens tokens, string relation)
    {
        TermKind kind = relation switch
        {
            "=~" => TermKind.Loading,
            "~~" => TermKind.Covariance,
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
            return relation == "~" && variable.Text is "1" or "0"
                ? parameter with
                {
                    Kind = TermKind.Intercept,
                    Fixed = variable.Text == "0" ? 0 : parameter.Fixed,
                }
                : throw variable.Place.Fault(
                    $"expected a variable name, but found {variable}. An intercept is written 'y ~ 1'."
                );
        }
        if (!tokens.Skip(":"))
        {
            return parameter with { Right = variable.Text };
        }
        return relation == "~"
            ? parameter with
            {
                Right = $"{variable.Text}:{tokens.Name("the second factor of the interaction").Text}",
            }
            : throw variable.Place.Fault(
                $"an interaction is not supported after '{relation}'. It can only be a predictor, as in 'Y ~ X:Z'."
            );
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
            Expression value = ExpressionParser.Factor(tokens);
            while (tokens.Skip("/"))
            {
                value = ExpressionParser.Checked(value / ExpressionParser.Factor(tokens), first.Place);
            }
            if (value is Constant start && tokens.Skip("?"))
            {
                return parameter with { Start = start.Value };
            }
            parameter = value switch
            {
                Constant constant when parameter.Fixed is null => parameter with { Fixed = constant.Value },
                Symbol { Name: "NA" } => parameter with { Freed = true },
                Symbol label when parameter.Label is null => parameter with { Label = label.Name },
                _ => throw first.Place.Fault(
                    "a modifier is one number, one label, NA or start(). For anything else, label the parameter and add 'label == expression'."
                ),
            };
        }
        tokens.Expect("*");
        return parameter;
    }

    private static Parameter NamedModifier(Tokens tokens, Parameter parameter)
    {
        Token function = tokens.Next();
        tokens.Expect("(");
        parameter = function.Text switch
        {
            "start" => parameter with { Start = ExpressionParser.Number(tokens) },
            "label" => parameter with
            {
                Label =
                    tokens.Current.Kind == TokenKind.Quoted
                        ? tokens.Next().Text
                        : throw tokens.Unexpected("a label in quotes"),
            },
            "c" => throw function.Place.Fault("c() modifiers, for several groups, are not supported. Give one value."),
            "equal" => throw function.Place.Fault("equal() is not supported. Give both parameters the same label."),
            _ => throw function.Place.Fault(
                $"the modifier {function.Text}() is not supported. Supported: a number, NA, a label, start() and label()."
            ),
        };
        tokens.Expect(")");
        return parameter;
    }

    private static void RefuseRepeats(List<Parameter> parameters)
    {
        Dictionary<Term, Parameter> seen = [];
        foreach (Parameter parameter in parameters)
        {
            if (parameter.IsPath && parameter.Left == parameter.Right)
            {
                throw parameter.Place.Fault(
                    $"in '{parameter.Term}' a variable predicts itself. Give the two different names."
                );
            }
            if (!seen.TryAdd(parameter.Identity, parameter))
            {
                throw parameter.Place.Fault(
                    $"'{parameter.Term}' is already given on line {seen[parameter.Identity].Place.Line}. Keep one of the two."
                );
            }
        }
    }
}
