using Sim.Models.Input;
using Sim.Numerics;

namespace Sim.Models;

/// <summary>Cases in rows and named variables in columns. A missing value is NaN.</summary>
public sealed class DataSet
{
    internal DataSet(IReadOnlyList<string> names, Matrix values) => (Names, Values) = (names, values);

    /// <summary>The variables, in column order.</summary>
    public IReadOnlyList<string> Names { get; }

    /// <summary>The number of cases.</summary>
    public int Rows => Values.Rows;

    internal Matrix Values { get; }

    /// <summary>One value, NaN where it is missing.</summary>
    public double this[int row, int column] =>
        Values.Row((uint)row < Rows ? row : throw new ArgumentOutOfRangeException(nameof(row)))[column];

    /// <summary>A copy of one variable's values.</summary>
    public double[] Column(string name)
    {
        int column = Names.IndexOf(name);
        return column < 0
            ? throw new ArgumentException(
                $"There is no variable '{name}'. {Spelling.Advice(name, Names)}",
                nameof(name)
            )
            : [.. Enumerable.Range(0, Rows).Select(row => Values[row, column])];
    }
}
