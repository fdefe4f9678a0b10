using Aftershock.Alerting.Channels;

namespace Aftershock.Alerting.Policies;

/// <summary>An address that messages are posted to, and the secrets that sign them.</summary>
internal sealed record Webhook(Uri Url, IReadOnlyList<WebhookSecret> Secrets);
