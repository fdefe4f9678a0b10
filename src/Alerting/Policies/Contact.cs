using Aftershock.Alerting.Wording;

namespace Aftershock.Alerting.Policies;

/// <summary>How an office or an operator is reached, and in what language.</summary>
internal sealed record Contact(string Name, Phrases Phrases)
{
    public IReadOnlyList<string> Emails { get; init; } = [];

    public IReadOnlyList<string> TelegramChats { get; init; } = [];

    public IReadOnlyList<Webhook> Webhooks { get; init; } = [];

    public bool Mqtt { get; init; }
}
