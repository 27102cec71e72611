using System.Text;

namespace Sim.Models.Files;

/// <summary>What a user can say about a data file.</summary>
/// <param name="Names">The column names of a file without a header.</param>
/// <param name="MissingCodes">Values that mean missing, besides the usual words.</param>
/// <param name="DecimalMark">A point or a comma; null to tell from the numbers.</param>
/// <param name="Encoding">The encoding of its text; null to tell from the file.</param>
internal sealed record DataFileOptions(
    IReadOnlyList<string>? Names = null,
    IReadOnlyList<string>? MissingCodes = null,
    char? DecimalMark = null,
    Encoding? Encoding = null
);
