using System.Security.Cryptography;
using System.Text;

namespace Sim.Simulation.Files;

internal static class Digest
{
    /// <summary>The first hexadecimal digits of the SHA-256 hash of some lines.</summary>
    public static string Of(IEnumerable<string> lines, int digits)
    {
        byte[] text = Encoding.UTF8.GetBytes(string.Join('\n', lines));
        return Convert.ToHexStringLower(SHA256.HashData(text))[..digits];
    }
}
