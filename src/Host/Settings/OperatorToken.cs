using System.Buffers.Text;
using System.Security.Cryptography;
using Aftershock.Alerting.Policies;

namespace Aftershock.Host.Settings;

/// <summary>A new token for an operator to keep, and its SHA-256 in hexadecimal, which is all that the settings need.</summary>
internal sealed record OperatorToken(string Value, string Sha256)
{
    public static OperatorToken Generate()
    {
        var token = Base64Url.EncodeToString(RandomNumberGenerator.GetBytes(24));
        return new OperatorToken(token, Convert.ToHexStringLower(Operator.Digest(token)));
    }
}
