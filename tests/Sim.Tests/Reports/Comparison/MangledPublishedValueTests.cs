using Sim.Reports.Comparison;

namespace Sim.Tests.Reports.Comparison;

public class MangledPublishedValueTests
{
    [Fact]
    public void PublishedValuesAreReadOrRefused()
    {
        const string Values =
            "table,measure,method,target,cell,value,digits,flag\n1,bias,ml,Y~X,n=50;m=a,0.12,2,doubtful: why\n";
        Mangling.Survives(Values, 1500, text => PublishedValue.Read(Given.Text(text)));
    }
}
