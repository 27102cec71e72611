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
        List<string> phantoms = [];

        void Read(Tokens statement)
        {
            Place place = statement.Current.Place;
            string relation = OperatorOf(statement);
            switch (relation)
            {
                case ":=":
                    definitions.Add(ReadDefinition(statement, place));
                    break;
                case "==" or "<" or ">" or "<=" or ">=":
                    constraints.Add(ReadConstraint(statement, relation, place));
                    break;
                case "=~" when statement.All is [.., { Text: "=~" }, { Kind: TokenKind.Number, Text: "0" }]:
                    phantoms.AddRange(FormulaParser.LeftSide(statement, relation));
                    statement.Next();
                    break;
                default:
                    parameters.AddRange(FormulaParser.Parse(statement, relation));
                    break;
            }
            statement.ExpectEnd("'+'");
            CheckCount(parameters.Count + definitions.Count + constraints.Count, place);
        }

        var faults = new Faults();
        foreach (Tokens statement in Tokens.Statements(source, IsOperator).TakeWhile(_ => !faults.IsFull))
        {
            faults.Try(() => Read(statement));
        }
        faults.Try(() => RefuseRepeats(parameters));
        faults.ThrowIfAny();
        if (parameters.Count == 0)
        {
            throw source.Start.Fault("the model is empty. Write at least one formula, such as 'Y ~ X'.");
        }
        return new ModelSyntax(parameters, definitions, constraints, source.Start) { Phantoms = phantoms };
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
        && (
            token.Text is "=~" or "~" or "~~" or "|" or "~*~" or ":=" or "==" or "<" or ">" or "<=" or ">="
            || Unsupported(token.Text) is not null
        );

    private static string? Unsupported(string symbol) =>
        symbol switch
        {
            "<~" => "formative factors",
            "%" => "group weights",
            "!=" => "constraints that two values differ",
            _ => null,
        };

    private static string OperatorOf(Tokens statement)
    {
        Token first = statement.Current;
        if (statement.Peek(1).Is(":") && first.Text is "group" or "level" or "block" or "class")
        {
            throw first.Place.Fault(
                $"'{first.Text}:' blocks are not supported. Write one model, with c() for what differs by group."
            );
        }
        if (first.Text == "efa" && statement.Peek(1).Is("("))
        {
            throw first.Place.Fault("efa() blocks are not supported. Write the loadings of a confirmatory model.");
        }
        if (IsAssignmentInR(statement))
        {
            throw first.Place.Fault("this looks like R code. Keep only the model text between the quotes.");
        }
        Token found = statement.All.FirstOrDefault(IsOperator)
            ?? throw first.Place.Fault("the line has no operator. Use =~, ~, ~~, :=, ==, < or >.");
        if (Unsupported(found.Text) is string feature)
        {
            throw found.Place.Fault($"{feature} ({found}) are not supported. Remove the line.");
        }
        return found.Text;
    }

    /// <summary><c>model &lt;- '</c> or <c>fit &lt;- sem(</c>, but not <c>a &lt; -1</c>.</summary>
    private static bool IsAssignmentInR(Tokens statement)
    {
        Token value = statement.Peek(3);
        bool isText = value.Kind is TokenKind.Quoted or TokenKind.End || value.Is("'") || value.Is("\"");
        bool isCall = value.Kind == TokenKind.Name && statement.Peek(4).Is("(") && !Call.Functions.Contains(value.Text);
        return statement.Peek(1).Is("<") && statement.Peek(2).Is("-") && (isText || isCall);
    }

    private static Definition ReadDefinition(Tokens statement, Place place)
    {
        string name = statement.Name("the name to define").Text;
        statement.Expect(":=");
        return new Definition(name, ExpressionParser.Sum(statement), place);
    }

    private static Constraint ReadConstraint(Tokens statement, string relation, Place place)
    {
        Expression left = ExpressionParser.Sum(statement);
        statement.Expect(relation);
        Expression right = ExpressionParser.Sum(statement);
        return relation is "<" or "<="
            ? new Constraint(right, left, place, IsInequality: true)
            : new Constraint(left, right, place, IsInequality: relation != "==");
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
            if (parameter.IsPath && parameter.Left.Contains(':'))
            {
                throw parameter.Place.Fault(
                    $"the product '{parameter.Left}' cannot be an outcome or a factor. Add it to the data as a column."
                );
            }
            if (!seen.TryAdd(parameter.Identity, parameter))
            {
                int line = seen[parameter.Identity].Place.Line;
                throw parameter.Place.Fault(
                    $"'{parameter.Term}' is already given on line {line}. Keep one of the two."
                );
            }
        }
    }
}
