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
        foreach (string parameter in parameters)
        {
            command.Parameters.Add(new DuckDBParameter(parameter));
        }
        using DuckDBDataReader reader = command.ExecuteReader();
        List<object[]> rows = [];
        while (reader.Read())
        {
            var row = new object[reader.FieldCount];
            reader.GetValues(row);
            rows.Add(row);
        }
        return rows;
    }
}
