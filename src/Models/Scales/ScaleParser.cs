using Sim.Models.Input;
using Sim.Models.Syntax;

namespace Sim.Models.Scales;

/// <summary>Reads scales such as <c>X = mean(x1..x4, 2*x5, reverse(x6..x8, 1, 5))</c>.</summary>
internal static class ScaleParser
{
    public static List<Scale> Parse(SourceText source)
    {
        var faults = new Faults();
        List<Scale> scales = [];
        foreach (Tokens statement in Tokens.Statements(source, token => token.Is("=")).TakeWhile(_ => !faults.IsFull))
        {
            faults.Try(() => scales.Add(NextScale(statement, scales)));
        }
        faults.ThrowIfAny();
        if (scales.Count == 0)
        {
            throw source.Start.Fault("there are no scales. Write one a line, as in 'X = mean(x1..x8)'.");
        }
        return scales;
    }

    /// <summary>Reads the text after the equals sign.</summary>
    public static Scale ParseDefinition(string name, SourceText source)
    {
        if (Tokens.Statements(source, _ => false) is not [Tokens statement])
        {
            throw source.Start.Fault($"the scale '{name}' is empty. Write mean(...) or sum(...).");
        }
        return Definition(name, statement);
    }

    private static Scale NextScale(Tokens statement, List<Scale> earlier)
    {
        Token name = statement.Name("the name of a scale, as in 'X = mean(x1..x8)'");
        statement.Expect("=");
        if (earlier.Count >= Limits.Variables || earlier.Exists(scale => scale.Name == name.Text))
        {
            throw name.Place.Fault(
                $"the scale {name} is defined twice, or is past the limit of {Limits.Variables} scales."
            );
        }
        return Definition(name.Text, statement);
    }

    private static Scale Definition(string name, Tokens tokens)
    {
        Token function = tokens.Name("mean(...) or sum(...)");
        if (function.Text is not ("mean" or "sum"))
        {
            throw function.Place.Fault(
                $"a scale cannot be made with {function}. {Spelling.Advice(function.Text, ["mean", "sum"])}"
            );
        }
        tokens.Expect("(");
        List<ScaleItem> items = [];
        do
        {
            items.AddRange(Entry(tokens));
            if (items.Count > Limits.Variables)
            {
                throw function.Place.Fault($"the scale '{name}' has more items than the limit of {Limits.Variables}.");
            }
        } while (tokens.Skip(","));
        tokens.Expect(")");
        tokens.ExpectEnd("a new scale, as in 'X = mean(x1..x8)',");
        if (items.Select(item => item.Name).FirstRepeated() is string twice)
        {
            throw function.Place.Fault(
                $"the scale '{name}' lists '{twice}' twice. To count it double, write 2*{twice}."
            );
        }
        return new Scale(name, function.Text == "mean", items, function.Place);
    }

    private static IEnumerable<ScaleItem> Entry(Tokens tokens)
    {
        ScaleItem item = Prefix(tokens);
        Token name = tokens.Name("an item or a range such as x1..x8");
        if (name.Text == "reverse" && item.Sign > 0 && tokens.Skip("("))
        {
            name = tokens.Name("an item or a range, as in reverse(x2, 1, 5)");
            double first = EndOfRange(tokens, "lowest");
            double last = EndOfRange(tokens, "highest");
            tokens.Expect(")");
            item = item with
            {
                Offset = first + last,
                Sign = -1,
                Range = (Math.Min(first, last), Math.Max(first, last)),
            };
        }
        return Names.Expand(name.Text, name.Place).Select(each => item with { Name = each });
    }

    /// <summary>
    /// What may stand before a name: a sign, a weight as in <c>2*x</c>, or an offset as in <c>6 - x</c>.
    /// </summary>
    private static ScaleItem Prefix(Tokens tokens)
    {
        bool isNegated = tokens.Skip("-");
        var item = new ScaleItem("", Sign: isNegated ? -1 : 1);
        if (tokens.Current.Kind != TokenKind.Number)
        {
            return item;
        }
        double number = ExpressionParser.Number(tokens);
        if (tokens.Skip("*"))
        {
            if (!(number > 0))
            {
                throw tokens.Current.Place.Fault("a weight cannot be 0. Leave the item out.");
            }
            return item with { Weight = number };
        }
        if (isNegated || !tokens.Skip("-"))
        {
            throw tokens.Unexpected("'*' after a weight, or '-' as in '6 - x2'");
        }
        return item with { Offset = number, Sign = -1 };
    }

    private static double EndOfRange(Tokens tokens, string end)
    {
        if (!tokens.Skip(",") || tokens.Current.Kind == TokenKind.Name)
        {
            throw tokens.Unexpected($"the {end} possible score, as in reverse(x2, 1, 5)");
        }
        return ExpressionParser.Number(tokens);
    }
}
