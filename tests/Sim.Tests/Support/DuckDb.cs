using DuckDB.NET.Data;

namespace Sim.Tests.Support;

/// <summary>A reader and writer of Parquet that shares no code with ours.</summary>
internal static class DuckDb
{
    public static List<object[]> Query(string sql, params string[] parameters)
    {
        using var connection = new DuckDBConnection("Data Source=:memory:");
        connection.Open();
        using DuckDBCommand command = connection.CreateCommand();
        command.CommandText = sql;
        Array.ForEach(parameters, parameter => command.Parameters.Add(new DuckDBParameter(parameter)));
        using DuckDBDataReader reader = command.ExecuteReader();
        List<object[]> rows = [];
        while (reader.Read())
        {
            rows.Add(new object[reader.FieldCount]);
            reader.GetValues(rows[^1]);
        }
        return rows;
    }
}
