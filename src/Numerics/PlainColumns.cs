namespace Sim.Numerics;

/// <summary>The first lane of a table. For a column that is the same in all lanes, it takes an eighth of the cache.</summary>
internal sealed record PlainColumns(Matrix Values, bool[] IsSame)
{
    public static PlainColumns Of(LaneTable table, bool[] isSame, Workspace workspace)
    {
        Matrix values = workspace.Matrix(table.Rows, table.Columns);
        for (int i = 0; i < table.Rows; i++)
        {
            for (int j = 0; j < table.Columns; j++)
            {
                values.At(i, j) = Vectors.Lane(ref table[i, j], 0);
            }
        }
        return new PlainColumns(values, isSame);
    }
}
