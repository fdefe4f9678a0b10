using System.Security.Cryptography;
using System.Text;
using Aftershock.Models;

namespace Aftershock.Alerting.Channels;

/// <summary>A signing key of the Standard Webhooks specification. It is a class, so that no record prints it.</summary>
public sealed class WebhookSecret
{
    private const string Prefix = "whsec_";

    private readonly byte[] _key;

    /// <exception cref="InvalidInputException">The text is no such key. The message does not repeat it.</exception>
    public WebhookSecret(string text)
    {
        var key = new byte[64];
        var encoded = text.StartsWith(Prefix, StringComparison.Ordinal) ? text[Prefix.Length..] : text;
        _key = Convert.TryFromBase64String(encoded, key, out var length) && length >= 24
            ? key[..length]
            : throw new InvalidInputException($"it is not {Prefix} and 24 to 64 bytes in base64; 'aftershock new-secret' makes one");
    }

    public static string Generate() => Prefix + Convert.ToBase64String(RandomNumberGenerator.GetBytes(32));

    internal string Sign(string id, long timestamp, string body) =>
        $"v1,{Convert.ToBase64String(HMACSHA256.HashData(_key,
            Encoding.UTF8.GetBytes(FormattableString.Invariant($"{id}.{timestamp}.{body}"))))}";
}
