using Sim.Models.Input;

namespace Sim.Models.Syntax;

internal enum TokenKind
{
    Name,
    Number,
    Quoted,
    Symbol,
    End,
}

internal sealed record Token(TokenKind Kind, string Text, Place Place)
{
    public bool Is(string symbol) => Kind == TokenKind.Symbol && Text == symbol;

    public override string ToString() => Kind == TokenKind.End ? "the end of the line" : $"'{Text}'";
}
