using System.Text;
using Sim.Models.Files;

namespace Sim.Tests.Models.Files;

public class ForeignFormatTests
{
    [Theory]
    [InlineData("new.dta", "Stata file", "export delimited")]
    [InlineData("old.dta", "Stata file", "export delimited")]
    [InlineData("data.sas7bdat", "SAS data set", "proc export")]
    [InlineData("data.xpt", "SAS transport", "read_xpt")]
    [InlineData("data.rds", "R data file", "readRDS")]
    [InlineData("xz.rds", "compressed", "readRDS")]
    [InlineData("data.RData", "R workspace", "write.csv")]
    public void AFileIsKnownByItsContentAndTheMessageSaysHowToExportIt(string name, string kind, string advice)
    {
        using var scratch = new Scratch();
        File.Copy(Scratch.Fixture($"files/haven/{name}"), scratch["data.csv"]);
        Scratch.Sim("impute", scratch["data.csv"], "--method", "mni").Refused(kind, advice);
    }

    [Fact]
    public void APortableFileIsKnownByItsSplashString()
    {
        byte[] start = Encoding.ASCII.GetBytes(new string('@', 40) + "ASCII SPSS PORT FILE".PadRight(40) + "\r\n");
        Assert.Contains("SAVE OUTFILE", ForeignFormats.Advice(start));
    }

    [Theory]
    [InlineData("X\n1\n2\n")]
    [InlineData("A\n2\n3\n")]
    [InlineData("RDX2,y\n1,2\n")]
    public void ATableThatStartsAlikeIsNone(string text) =>
        Assert.Null(ForeignFormats.Advice(Encoding.ASCII.GetBytes(text)));
}
