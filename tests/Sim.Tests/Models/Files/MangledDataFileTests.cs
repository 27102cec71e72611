using Sim.Models.Files;

namespace Sim.Tests.Models.Files;

public class MangledDataFileTests
{
    [Fact]
    public void ADataFileIsReadOrRefused()
    {
        const string Data = "A title\nid;x1;Y\n\"a;b\";1,5;2\nc;NA;-3,25\nd;1.234,5;\n";
        using var scratch = new Scratch();
        Mangling.Survives(Data, 2500, text =>
        {
            var file = new DataFile(scratch.Write("data", text), ["x1", "Y"], new DataFileOptions(), _ => { });
            file.Read(["x1", "Y"]);
        });
    }
}
