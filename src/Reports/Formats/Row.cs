namespace Sim.Reports.Formats;

/// <summary>A line of a table: a label for each row dimension, then a field for each column.</summary>
internal sealed record Row(IReadOnlyList<string> Labels, IReadOnlyList<Field> Fields)
{
    public bool IsEmpty => Fields.All(each => each.IsEmpty);
}
