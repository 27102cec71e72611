using System.Globalization;
using ADRaffy.ENSNormalize;

namespace Sim.Models.Input;

/// <summary>
/// Unicode's normal form C, in which a letter and its accent are one character. Under invariant globalization
/// <see cref="string.Normalize()"/> changes nothing, so the tables come from a library.
/// </summary>
internal static class Accents
{
    /// <summary>The tables take a moment to load, and most text does not need them.</summary>
    public static string Composed(string text) => text.Any(MayCompose) ? ENSNormalize.NF.NFC(text) : text;

    /// <summary>
    /// A combining mark, a Hangul letter, a Greek letter with oxia, or the sign ohm, kelvin or angstrom.
    /// </summary>
    private static bool MayCompose(char c) =>
        char.GetUnicodeCategory(c) is UnicodeCategory.NonSpacingMark or UnicodeCategory.SpacingCombiningMark
        || c is (>= '\u1100' and <= '\u11FF') or (>= '\u1F71' and <= '\u1FFD') or '\u2126' or '\u212A' or '\u212B';
}
