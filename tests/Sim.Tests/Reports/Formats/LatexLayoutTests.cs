using Sim.Reports.Formats;

namespace Sim.Tests.Reports.Formats;

public class LatexLayoutTests
{
    [Fact]
    public void AWideTableIsContinuedBetweenGroupsAndLosesNoColumn()
    {
        string[][] columns =
        [
            .. from measure in "abcdefgh"
            from method in (string[])["acml", "tsml", "fiml"]
            select new[] { $"{measure}", method },
        ];
        Row row = new(["strong-nonlinear"], [.. columns.Select((_, j) => Field.Of(-j, 3))]);
        Table table = new(["mechanism"], columns, [new Panel([], [row])]) { ColumnDimensions = ["measure", "method"] };

        List<LatexLayout> parts = LatexLayout.Of(table);

        Assert.InRange(parts.Count, 3, 4);
        Assert.All(parts, part => Assert.Equal("acml", part.Table.Columns[0][1]));
        Assert.Equal(row.Fields, parts.SelectMany(part => part.Table.AllRows.Single().Fields));
        Assert.False(LatexLayout.Of(table.WithColumns([0, 1, 2])).Single().IsSmall);
    }
}
