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
            faults.Try(() =>
            {
                Token name = statement.Name("the name of a scale, as in 'X = mean(x1..x8)'");
                statement.Expect("=");
                if (scales.Count >= Limits.Variables || scales.Exists(scale => scale.Name == name.Text))
                {
                    throw name.Place.Fault(
                        $"the scale {name} is defined twice, or is past the limit of {Limits.Variables} scales."
                    );
                }
                scales.Add(Definition(name.Text, statement));
            });
        }
        faults.ThrowIfAny();
        return scales.Count > 0
            ? scales
            : throw source.Start.Fault("there are no scales. Write one a line, as in 'X = mean(x1..x8)'.");
    }

    /// <summary>The part after the equals sign.</summary>
    public static Scale ParseDefinition(string name, SourceText source) =>
        Tokens.Statements(source, _ => false) is [Tokens statement]
            ? Definition(name, statement)
            : throw source.Start.Fault($"the scale '{name}' is empty. Write mean(...) or sum(...).");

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
        return items.Select(item => item.Name).FirstRepeated() is string twice
            ? throw function.Place.Fault(
                $"the scale '{name}' lists '{twice}' twice. To count it double, write 2*{twice}."
            )
            : new Scale(name, function.Text == "mean", items, function.Place);
    }

    private static IEnumerable<ScaleItem> Entry(Tokens tokens)
    {
        var item = new ScaleItem("");
        if (tokens.Skip("-"))
        {
            item = item with { Sign = -1 };
        }
        if (tokens.Current.Kind == TokenKind.Number)
        {
            double number = ExpressionParser.Number(tokens);
            item =
                tokens.Skip("*")
                    ? item with
                    {
                        Weight =
                            number > 0
                                ? number
                                : throw tokens.Current.Place.Fault("a weight cannot be 0. Leave the item out."),
                    }
                : item.Sign > 0 && tokens.Skip("-") ? item with { Offset = number, Sign = -1 }
                : throw tokens.Unexpected("'*' after a weight, or '-' as in '6 - x2'");
        }
        Token name = tokens.Name("an item or a range such as x1..x8");
        if (name.Text == "reverse" && item.Sign > 0 && tokens.Skip("("))
        {
            name = tokens.Name("an item or a range, as in reverse(x2, 1, 5)");
            double ends = 0;
            foreach (string end in (string[])["lowest", "highest"])
            {
                ends +=
                    tokens.Skip(",") && tokens.Current.Kind != TokenKind.Name
                        ? ExpressionParser.Number(tokens)
                        : throw tokens.Unexpected($"the {end} possible score, as in reverse(x2, 1, 5)");
            }
            tokens.Expect(")");
            item = item with { Offset = ends, Sign = -1 };
        }
        return Names.Expand(name.Text, name.Place).Select(each => item with { Name = each });
    }
}
