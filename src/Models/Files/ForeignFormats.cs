using System.IO.Compression;
using System.Text;
using System.Text.RegularExpressions;

namespace Sim.Models.Files;

/// <summary>Knows other programs' data files by their first bytes, and how to export them.</summary>
internal static partial class ForeignFormats
{
    private const int BytesSniffed = 1024;
    private const string FromR = "write.csv(data, \"data.csv\", row.names = FALSE)";
    private const string FromSas = "proc export data=NAME outfile=\"data.csv\" dbms=csv; run;";

    /// <summary>What the file is and what to do; null if it is of none of these kinds.</summary>
    public static string? Advice(byte[] bytes)
    {
        bool isGzip = bytes is [0x1F, 0x8B, ..];
        string start = Encoding.Latin1.GetString(isGzip ? Unzipped(bytes) : bytes.Take(BytesSniffed).ToArray());
        if (Stata().IsMatch(start))
        {
            return "this is a Stata file. Export it in Stata: export delimited using data.csv, nolabel";
        }
        if (SasData().IsMatch(start))
        {
            return $"this is a SAS data set. Export it in SAS: {FromSas}";
        }
        if (SasTransport().IsMatch(start))
        {
            return $"this is a SAS transport file. Export it in R: data <- haven::read_xpt(FILE); {FromR}";
        }
        if (Workspace().IsMatch(start))
        {
            return $"this is an R workspace. Export its data frame in R: load(FILE); {FromR}";
        }
        if (RObject().IsMatch(start))
        {
            return $"this is an R data file. Export it in R: data <- readRDS(FILE); {FromR}";
        }
        if (Portable().IsMatch(start.Replace("\r", "").Replace("\n", "")))
        {
            return "this is an SPSS portable file. Export it in SPSS or PSPP: SAVE OUTFILE='data.sav'.";
        }
        if (Encrypted().IsMatch(start))
        {
            return "this is an encrypted SPSS file. Save it in SPSS without a password.";
        }
        if (isGzip || BzipOrXz().IsMatch(start))
        {
            return "this file is compressed. Unpack it or, if R saved it, "
                + $"export it in R: data <- readRDS(FILE) or load(FILE); {FromR}";
        }
        return null;
    }

    private static byte[] Unzipped(byte[] bytes)
    {
        using var stream = new GZipStream(new MemoryStream(bytes), CompressionMode.Decompress);
        var start = new byte[BytesSniffed];
        try
        {
            return start[..stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false)];
        }
        catch (InvalidDataException)
        {
            return [];
        }
    }

    /// <summary>Before Stata 13: the release, the byte order, and the file type 1.</summary>
    [GeneratedRegex(@"^(<stata_dta>|[\x66-\x73][\x01\x02]\x01)")]
    private static partial Regex Stata();

    [GeneratedRegex(@"^\x00{12}\xC2\xEA\x81[\x60\x63]")]
    private static partial Regex SasData();

    [GeneratedRegex(@"^(HEADER RECORD\*{7}LIB|\*\*COMPRESSED\*\*)")]
    private static partial Regex SasTransport();

    [GeneratedRegex(@"^RD[ABX][23]\r?\n[ABX]\r?\n")]
    private static partial Regex Workspace();

    /// <summary>The form of the stream, then its version and that of R.</summary>
    [GeneratedRegex(@"^(X\n\x00{3}[\x02\x03]|B\n[\x02\x03]\x00{3}|A\r?\n[23]\r?\n[0-9]{6}\r?\n[0-9]{6}\r?\n)")]
    private static partial Regex RObject();

    /// <summary>The tag follows the splash strings and the character table.</summary>
    [GeneratedRegex(@"^.{0,160}SPSS PORT FILE|^.{400,460}SPSSPORT")]
    private static partial Regex Portable();

    [GeneratedRegex(@"^\x1C\x00{7}ENCRYPTEDSAV")]
    private static partial Regex Encrypted();

    [GeneratedRegex(@"^(BZh[1-9]1AY&SY|\xFD7zXZ\x00|\x28\xB5\x2F\xFD)")]
    private static partial Regex BzipOrXz();
}
