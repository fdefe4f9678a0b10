using System.Security.Cryptography;
using System.Text;

namespace Aftershock.Alerting.Policies;

/// <summary>Someone who may act on alerts, and receives the system messages. Only a digest of the token is kept.</summary>
internal sealed record Operator(string Name, byte[]? TokenSha256, Contact Contact)
{
    public static byte[] Digest(string token) => SHA256.HashData(Encoding.UTF8.GetBytes(token));

    public bool HasToken(string token) =>
        TokenSha256 is not null && CryptographicOperations.FixedTimeEquals(TokenSha256, Digest(token));
}
