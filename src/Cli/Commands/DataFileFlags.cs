using System.CommandLine;
using System.Text;
using Sim.Cli.Shell;
using Sim.Models.Files;
using Sim.Models.Input;

namespace Sim.Cli.Commands;

/// <summary>The options that say how a data file is to be read.</summary>
internal sealed class DataFileFlags
{
    private readonly Option<string[]> missing = Options.Repeated(
        "--missing",
        "CODE",
        "A value that means missing, such as -99. NA, a full stop and a blank always do."
    );
    private readonly Option<string[]> names = Options.Repeated(
        "--names",
        "NAMES",
        "The columns of a file without a header, as in id,x1..x8."
    );
    private readonly Option<string?> decimalMark = Options
        .Text("--decimal", "MARK", "point or comma, where the numbers leave it open.")
        .AcceptOnlyFromAmong("point", "comma");
    private readonly Option<string?> encoding = Options.Text(
        "--encoding",
        "NAME",
        "The encoding of the data, such as windows-1251, where it would be guessed."
    );
    public System.CommandLine.Symbol[] Symbols => [missing, names, decimalMark, encoding];

    public DataFileOptions Read(ParseResult parsed)
    {
        string[] columns = DataOptions.NamesOf(parsed, names);
        char? mark = parsed.GetValue(decimalMark) switch
        {
            null => null,
            "comma" => ',',
            _ => '.',
        };
        return new DataFileOptions(
            columns.Length > 0 ? columns : null,
            parsed.List(missing),
            mark,
            ReadEncoding(parsed)
        );
    }

    private Encoding? ReadEncoding(ParseResult parsed)
    {
        if (parsed.GetValue(encoding) is not string name)
        {
            return null;
        }
        return Encodings.Find(name)
            ?? throw new Place(encoding.Name).Fault(
                $"there is no encoding '{name}'. Give a name such as utf-8, windows-1252 or shift_jis."
            );
    }
}
