using System.Text;

namespace Sim.Cli.Shell;

/// <summary>The standard streams in UTF-8. A Windows console gets that code page, and its own back at the end.</summary>
internal sealed class Utf8Console : IDisposable
{
    private const int BufferSize = 64 * 1024;

    private readonly Encoding? before;

    public Utf8Console()
    {
        var utf8 = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
        if (OperatingSystem.IsWindows())
        {
            before = TrySwitchTo(utf8);
        }
        var output = new StreamWriter(Console.OpenStandardOutput(), utf8, BufferSize) { NewLine = "\n" };
        if (Console.IsErrorRedirected)
        {
            Console.SetError(new StreamWriter(Console.OpenStandardError(), utf8) { NewLine = "\n", AutoFlush = true });
        }
        Terminal = new Terminal(output, Console.Error, IsInteractive: !Console.IsErrorRedirected);
    }

    public Terminal Terminal { get; }

    public void Dispose()
    {
        if (before is not null)
        {
            TrySwitchTo(before);
        }
    }

    /// <summary>Returns the encoding until now, or null where the process has no console.</summary>
    private static Encoding? TrySwitchTo(Encoding encoding)
    {
        try
        {
            Encoding old = Console.OutputEncoding;
            Console.OutputEncoding = encoding;
            return old;
        }
        catch (IOException)
        {
            return null;
        }
    }
}
