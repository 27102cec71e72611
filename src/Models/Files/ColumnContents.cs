using System.Text;

namespace Sim.Models.Files;

/// <summary>What a column of a data file holds.</summary>
internal sealed class ColumnContents(NumberReader reader)
{
    private bool readsWithPoint = true;
    private bool readsWithComma = true;

    public int Numbers { get; private set; }

    public int Texts { get; private set; }

    public int Missing { get; private set; }

    /// <summary>The first cell that is neither a number nor missing.</summary>
    public (string Cell, int Line)? FirstText { get; private set; }

    /// <summary>Whether a number has a comma, a point, or a sign or digit beyond ASCII.</summary>
    public bool HasMarks { get; private set; }

    public bool IsNumeric => Numbers > 0 && Texts == 0;

    public bool IsMostlyText => Texts > Numbers;

    public void Add(string cell, int line)
    {
        if (reader.IsMissing(cell))
        {
            Missing++;
        }
        else if (NumberReader.CouldBeNumber(cell))
        {
            Numbers++;
            HasMarks |= cell.AsSpan().ContainsAny(',', '.') || !Ascii.IsValid(cell);
            readsWithPoint &= NumberReader.WithPoint(cell, '.') is not null;
            readsWithComma &= NumberReader.WithPoint(cell, ',') is not null;
        }
        else
        {
            Texts++;
            FirstText ??= (cell, line);
        }
    }

    /// <summary>Whether each of its numbers is one with this decimal mark.</summary>
    public bool ReadsWith(char mark) => mark == ',' ? readsWithComma : readsWithPoint;
}
