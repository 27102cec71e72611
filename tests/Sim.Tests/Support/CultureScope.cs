using System.Globalization;

namespace Sim.Tests.Support;

/// <summary>Sets the thread's culture until it is disposed.</summary>
internal sealed class CultureScope : IDisposable
{
    private readonly CultureInfo usual = CultureInfo.CurrentCulture;

    public CultureScope(string name)
    {
        var culture = new CultureInfo(name);

        // Without the system's culture data, every culture is the invariant one and shows nothing.
        Assert.Equal(",", culture.NumberFormat.NumberDecimalSeparator);
        CultureInfo.CurrentCulture = culture;
    }

    public void Dispose() => CultureInfo.CurrentCulture = usual;
}
