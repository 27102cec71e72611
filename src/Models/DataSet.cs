using Sim.Models.Data;
using Sim.Models.Input;
using Sim.Numerics;

namespace Sim.Models;

/// <summary>Cases in rows and named variables in columns. A missing value is NaN.</summary>
public sealed class DataSet
{
    internal DataSet(Schema schema, Matrix values)
    {
        Schema = schema;
        Values = values;
    }

    internal DataSet(IReadOnlyList<string> names, Matrix values)
        : this(new Schema(names), values) { }

    /// <summary>The variables, in column order.</summary>
    public IReadOnlyList<string> Names => Schema.Names;

    /// <summary>The number of cases.</summary>
    public int Rows => Values.Rows;

    internal Schema Schema { get; }

    internal Matrix Values { get; }

    /// <summary>One value, NaN where it is missing.</summary>
    public double this[int row, int column]
    {
        get
        {
            ArgumentOutOfRangeException.ThrowIfNegative(row);
            ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(row, Rows);
            return Values.Row(row)[column];
        }
    }

    /// <summary>Copies a table with a row for each case and a column for each name.</summary>
    /// <exception cref="ArgumentException">The names do not fit the columns, or a value is infinite.</exception>
    public static DataSet FromRows(IReadOnlyList<string> names, double[,] values)
    {
        if (names.Count != values.GetLength(1))
        {
            throw new ArgumentException(
                $"There are {names.Count} names for {values.GetLength(1)} columns.",
                nameof(names)
            );
        }
        if (names.FirstRepeated() is string twice)
        {
            throw new ArgumentException($"Two variables are called '{twice}'. Rename one.", nameof(names));
        }
        if (values.Length == 0)
        {
            throw new ArgumentException("A data set needs at least one case and one variable.", nameof(values));
        }
        var data = new DataSet([.. names], Matrix.From(values));
        if (names.FirstOrDefault(name => data.Column(name).Any(double.IsInfinity)) is string infinite)
        {
            throw new ArgumentException($"'{infinite}' has an infinite value. A missing one is NaN.", nameof(values));
        }
        return data;
    }

    /// <summary>Copies named columns of equal length.</summary>
    /// <exception cref="ArgumentException">The lengths differ, a name is repeated, or a value is infinite.</exception>
    public static DataSet FromColumns(params (string Name, IReadOnlyList<double> Values)[] columns)
    {
        int rows = columns.Length == 0 ? 0 : columns[0].Values.Count;
        var table = new double[rows, columns.Length];
        for (int j = 0; j < columns.Length; j++)
        {
            (string name, IReadOnlyList<double> values) = columns[j];
            if (values.Count != rows)
            {
                throw new ArgumentException(
                    $"'{name}' has {values.Count} values, but '{columns[0].Name}' has {rows}.",
                    nameof(columns)
                );
            }
            for (int i = 0; i < rows; i++)
            {
                table[i, j] = values[i];
            }
        }
        return FromRows([.. columns.Select(column => column.Name)], table);
    }

    /// <summary>A copy of one variable's values.</summary>
    public double[] Column(string name)
    {
        int column = Schema.IndexOf(name);
        if (column < 0)
        {
            throw new ArgumentException($"There is no variable '{name}'. {Spelling.Advice(name, Names)}", nameof(name));
        }
        return [.. Enumerable.Range(0, Rows).Select(row => Values[row, column])];
    }
}
