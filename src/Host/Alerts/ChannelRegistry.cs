using Aftershock.Alerting.Channels;
using Aftershock.Alerting.Messages;
using Aftershock.Alerting.Offices;
using Aftershock.Alerting.Wording;
using Aftershock.Host.Settings;

namespace Aftershock.Host.Alerts;

/// <summary>What channels need from the rest of the program. Without <c>Publish</c> there are none on MQTT.</summary>
internal sealed record ChannelDependencies(
    HttpClient Http, Func<string, string, CancellationToken, Task>? Publish, Func<Uri> Site, TimeProvider Clock);

/// <summary>The channels of each recipient.</summary>
internal sealed class ChannelRegistry
{
    private readonly Dictionary<string, List<IChannel>> _channels = [];

    public ChannelRegistry(AlertingSettings settings, ChannelDependencies carriers)
    {
        var maps = new AlertMapRenderer();
        _channels[Router.Public] = [.. OnBroker(null), .. Hooks(settings.Webhooks, null)];
        foreach (var contact in settings.Contacts)
        {
            var reader = new Reader(contact.Name, message => Write(message, contact.Phrases));
            _channels[contact.Name] =
            [
                .. contact.Mqtt ? OnBroker(reader) : [],
                .. Hooks(contact.Webhooks, reader),
                .. settings.Smtp is { } relay ? contact.Emails.Select(address => new EmailChannel(relay, address, reader, maps.Of)) : [],
                .. settings.Telegram is { } bot
                    ? contact.TelegramChats.Select(chat => new TelegramChannel(carriers.Http, bot, chat, reader))
                    : [],
            ];
        }

        MessageText Write(IMessage message, Phrases phrases) =>
            settings.Writer(carriers.Site()).Write(message, phrases, message.Exercise ? null : carriers.Clock.GetUtcNow());

        IChannel[] OnBroker(Reader? reader) => carriers.Publish is null ? [] : [new MqttChannel(carriers.Publish) { Reader = reader }];

        IEnumerable<IChannel> Hooks(IEnumerable<Webhook> hooks, Reader? reader) =>
            hooks.Select(hook =>
                new WebhookChannel(carriers.Http, hook.Url) { Secrets = hook.Secrets, Reader = reader, Clock = carriers.Clock });
    }

    private ChannelRegistry()
    {
    }

    /// <summary>For an exercise that is to reach nobody.</summary>
    public static ChannelRegistry Empty { get; } = new();

    public IEnumerable<IChannel> Channels => _channels.Values.SelectMany(channels => channels);

    public IReadOnlyList<string> DestinationsOf(string recipient) => [.. ChannelsOf(recipient).Select(channel => channel.Destination)];

    /// <summary>Programs behind the general webhooks take every body for an alert, so they get nothing else.</summary>
    public IReadOnlyList<string> DestinationsOf(string recipient, IMessage message) =>
        recipient == Router.Public && message is not AlertMessage
            ? [.. ChannelsOf(recipient).OfType<MqttChannel>().Select(channel => channel.Destination)]
            : DestinationsOf(recipient);

    private List<IChannel> ChannelsOf(string recipient) => _channels.GetValueOrDefault(recipient) ?? [];
}
