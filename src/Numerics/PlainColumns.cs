namespace Sim.Numerics;

/// <summary>The first lane of a table's first rows. For a column that is the same in all lanes, it takes an eighth of the cache.</summary>
internal sealed record PlainColumns(Matrix Values, bool[] IsSame)
{
    public static PlainColumns Of(LaneTable table, int rows, bool[] isSame, Workspace workspace)
    {
        Matrix values = workspace.Matrix(rows, table.Columns);
        for (int i = 0; i < rows; i++)
        {
            for (int j = 0; j < table.Columns; j++)
            {
                values.At(i, j) = Vectors.Lane(ref table[i, j], 0);
            }
        }
        return new PlainColumns(values, isSame);
    }
}
