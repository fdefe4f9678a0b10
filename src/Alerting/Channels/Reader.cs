using System.Security.Cryptography;
using System.Text;
using Aftershock.Alerting.Messages;
using Aftershock.Alerting.Wording;

namespace Aftershock.Alerting.Channels;

/// <summary>A recipient, which is an office or an operator: a name, and the function that writes a message's text for it.</summary>
public sealed record Reader(string Name, Func<IMessage, MessageText> Write)
{
    /// <summary>Addresses are personal and may be secret, so a destination shows only a digest of one.</summary>
    internal string Destination(string channel, string address) => $"{Name}:{channel}:{Digest(address)}";

    internal static string Digest(string text) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)))[..8];
}
