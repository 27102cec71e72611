using Sim.Models.Files;

namespace Sim.Tests.Models.Files;

public class BusyFileTests
{
    private static IOException InUse => new("in use", unchecked((int)0x80070020));

    [Fact]
    public void AChangeIsTriedAgainUntilTheFileIsFree()
    {
        int tries = 0;
        void Change()
        {
            if (++tries < 3)
            {
                throw InUse;
            }
        }
        BusyFile.Retry("summary.parquet", Change, TimeSpan.FromMinutes(1));
        Assert.Equal(3, tries);
    }

    [Fact]
    public void AFileThatStaysOpenIsNamed()
    {
        var error = Assert.Throws<IOException>(() =>
            BusyFile.Retry("long.csv", () => throw InUse, TimeSpan.FromMilliseconds(60))
        );
        Assert.Contains("long.csv is read-only, or open in another program", error.Message);
    }

    [Fact]
    public void AFileThatIsOpenForWritingCanBeRead()
    {
        using var scratch = new Scratch();
        using var excel = new FileStream(
            scratch.Write("data.csv", "x"),
            FileMode.Open,
            FileAccess.ReadWrite,
            FileShare.Read
        );
        Assert.Equal("x", TextFile.Read(scratch["data.csv"]).Text);
    }
}
