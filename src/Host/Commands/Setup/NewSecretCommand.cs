using System.CommandLine;
using Aftershock.Alerting.Channels;
using Aftershock.Host.Settings;

namespace Aftershock.Host.Commands;

internal sealed class NewSecretCommand(Terminal terminal)
    : AftershockCommand("new-secret", "Make an operator's token, and a key for signing webhooks.", terminal)
{
    protected override Task<int> RunAsync(ParseResult parsed, CancellationToken stop)
    {
        var (token, tokenSha256) = OperatorToken.Generate();
        var webhookSecret = WebhookSecret.Generate();
        if (WantsJson(parsed))
        {
            Terminal.WriteJson(new { token, tokenSha256, webhookSecret });
        }
        else
        {
            Terminal.WriteTable(
            [
                ["Token, for the operator to keep", token],
                ["tokenSha256, for the settings", tokenSha256],
                ["webhookSecret, for the settings and the receiver", webhookSecret],
            ]);
        }

        return Task.FromResult(0);
    }
}
