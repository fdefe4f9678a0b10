using Aftershock.Alerting.Channels;
using Aftershock.Alerting.Messages;
using Aftershock.Alerting.Offices;
using Aftershock.Alerting.Wording;

namespace Aftershock.Alerting.Policies;

/// <summary>The channels of each recipient: an office, an operator, or the public.</summary>
internal sealed class ChannelRegistry
{
    private readonly Dictionary<string, List<IChannel>> _channelsByRecipient = [];

    public ChannelRegistry(AlertingSettings settings, ChannelDependencies dependencies)
    {
        _channelsByRecipient[Router.Public] = MachineChannels(useMqtt: true, settings.Webhooks, null, dependencies);
        foreach (var contact in settings.Contacts)
        {
            _channelsByRecipient[contact.Name] = ContactChannels(contact, settings, dependencies);
        }
    }

    private ChannelRegistry()
    {
    }

    /// <summary>For an exercise that must reach nobody.</summary>
    public static ChannelRegistry Empty { get; } = new();

    public IEnumerable<IChannel> All => _channelsByRecipient.Values.SelectMany(channels => channels);

    public IReadOnlyList<string> DestinationsOf(string recipient) => [.. ChannelsOf(recipient).Select(channel => channel.Destination)];

    /// <summary>Programs behind the general webhooks take every body for an alert, so they get nothing else.</summary>
    public IReadOnlyList<string> DestinationsOf(string recipient, IMessage message) =>
        recipient == Router.Public && message is not AlertMessage
            ? [.. ChannelsOf(recipient).OfType<MqttChannel>().Select(channel => channel.Destination)]
            : DestinationsOf(recipient);

    private static List<IChannel> ContactChannels(Contact contact, AlertingSettings settings, ChannelDependencies dependencies)
    {
        var reader = new Reader(contact.Name, Write);
        var channels = MachineChannels(contact.Mqtt, contact.Webhooks, reader, dependencies);
        if (settings.Smtp is { } relay)
        {
            channels.AddRange(contact.Emails.Select(address => new EmailChannel(relay, address, reader, dependencies.RenderMap)));
        }

        if (settings.Telegram is { } bot)
        {
            channels.AddRange(contact.TelegramChats.Select(chat => new TelegramChannel(dependencies.Http, bot, chat, reader)));
        }

        return channels;

        MessageText Write(IMessage message) => settings.Writer(dependencies.GetListeningUrl())
            .Write(message, contact.Phrases, message.Exercise ? null : dependencies.Clock.GetUtcNow());
    }

    /// <summary>MQTT and webhooks, which programs read.</summary>
    private static List<IChannel> MachineChannels(
        bool useMqtt, IEnumerable<Webhook> webhooks, Reader? reader, ChannelDependencies dependencies)
    {
        var channels = new List<IChannel>();
        if (useMqtt && dependencies.PublishMqtt is { } publish)
        {
            channels.Add(new MqttChannel(publish) { Reader = reader });
        }

        channels.AddRange(webhooks.Select(webhook =>
            new WebhookChannel(dependencies.Http, webhook.Url) { Secrets = webhook.Secrets, Reader = reader, Clock = dependencies.Clock }));
        return channels;
    }

    private List<IChannel> ChannelsOf(string recipient) => _channelsByRecipient.GetValueOrDefault(recipient) ?? [];
}
