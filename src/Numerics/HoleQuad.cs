using System.Runtime.CompilerServices;

namespace Sim.Numerics;

/// <summary>Four holes of one column: their rows, and their places in a list of values.</summary>
internal struct HoleQuad
{
    public const int Size = 4;

    public int Column;
    public Four Rows;
    public Four Places;

    [InlineArray(Size)]
    public struct Four
    {
        private int first;
    }
}
