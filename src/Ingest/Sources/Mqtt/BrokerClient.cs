using System.Threading.Channels;
using Microsoft.Extensions.Hosting;
using MQTTnet;
using MQTTnet.Exceptions;
using MQTTnet.Formatter;
using MQTTnet.Protocol;
using Polly;
using Polly.Retry;

namespace Aftershock.Ingest.Sources.Mqtt;

/// <summary>
/// A client of an external MQTT broker. Its session is persistent, so the broker keeps reports while the monitor is down, and resends any
/// that were not acknowledged. It never stops trying to reconnect. It uses MQTT 5, in which a broker says when it drops a message,
/// and MQTT 3.1.1 with a broker that has no other.
/// </summary>
public sealed class BrokerClient : BackgroundService, IMqttLink
{
    private const int MaxUnstoredMessages = 1000;

    // Mosquitto gives this code for a message over its message_size_limit, and MQTTnet has no name for it.
    private const MqttClientPublishReasonCode PacketTooLarge = (MqttClientPublishReasonCode)0x95;

    private readonly MqttOptions _options;
    private readonly RoundTripCheck _roundTrip;
    private readonly MqttReportHandler _handler;
    private readonly SourceHealth _health;
    private readonly TimeProvider _clock;
    private readonly bool _listens;
    private volatile IMqttClient? _client;

    public BrokerClient(MqttOptions options, IReportSink sink, SourceHealth health, TimeProvider clock)
        : this(options, sink, health, clock, listens: true)
    {
    }

    /// <summary>If <paramref name="listens"/> is false, the client only publishes, and leaves the status topic alone.</summary>
    public BrokerClient(MqttOptions options, IReportSink sink, SourceHealth health, TimeProvider clock, bool listens)
    {
        Address = options.Broker ?? throw new ArgumentException("No broker is set.", nameof(options));
        _handler = new MqttReportHandler(options, sink, health, clock);
        _health = health;
        _clock = clock;
        _options = options;
        _roundTrip = new RoundTripCheck(clock);
        _listens = listens;
        health.MarkStarting();
    }

    public event Action? Connected;

    public bool IsConnected => _client is { IsConnected: true };

    public Uri Address { get; }

    public async Task PublishAsync(string topic, string payload, bool retain, CancellationToken cancellation)
    {
        var client = _client ?? throw new IOException($"not connected to {Address}");
        var message = MqttTopics.Message(topic, payload, retain);

        // A retained message is a state that is soon published again, and no delivery is recorded for it.
        if (client.Options.ProtocolVersion != MqttProtocolVersion.V500 && !retain)
        {
            await _roundTrip.PublishAsync(client, message, cancellation);
            return;
        }

        var result = await client.PublishAsync(message, cancellation);
        if (!result.IsSuccess)
        {
            var reason = $"the broker refused the message on {topic}: {result.ReasonCode}";
            throw result.ReasonCode switch
            {
                MqttClientPublishReasonCode.NotAuthorized => new UnauthorizedAccessException($"{reason}; see its access list"),
                MqttClientPublishReasonCode.PayloadFormatInvalid or PacketTooLarge => new InvalidDataException(reason),
                _ => new IOException(reason),
            };
        }
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        var reconnection = new ResiliencePipelineBuilder { TimeProvider = _clock }
            .AddRetry(new RetryStrategyOptions
            {
                MaxRetryAttempts = int.MaxValue,
                Delay = TimeSpan.FromMilliseconds(250),
                MaxDelay = TimeSpan.FromSeconds(5),
                BackoffType = DelayBackoffType.Exponential,
                ShouldHandle = attempt =>
                    ValueTask.FromResult(attempt.Outcome.Exception is not null && !stoppingToken.IsCancellationRequested),
                OnRetry = retry =>
                {
                    var error = retry.Outcome.Exception!;
                    _health.RecordFailure($"cannot connect to {Address}: {error.GetRootMessage()}", error);
                    return default;
                },
            })
            .Build();
        while (!stoppingToken.IsCancellationRequested)
        {
            await reconnection.ExecuteAsync(ListenAsync, stoppingToken);

            // Whatever broke the connection may break it again at once.
            await Task.Delay(TimeSpan.FromSeconds(1), _clock, stoppingToken);
        }
    }

    private MqttClientOptions CreateConnection(MqttProtocolVersion version)
    {
        var connection = _options.CreateClientOptions(version).WithClientId(_options.ClientId).WithCleanSession(!_listens);
        if (!_listens)
        {
            return connection.Build();
        }

        // Under MQTT 5 a session ends with its connection unless it has an expiry, and this one means never.
        if (version == MqttProtocolVersion.V500)
        {
            connection.WithSessionExpiryInterval(uint.MaxValue);
        }

        return connection
            .WithWillTopic(MqttTopics.Status)
            .WithWillPayload(MqttTopics.Offline)
            .WithWillRetain()
            .WithWillQualityOfServiceLevel(MqttQualityOfServiceLevel.AtLeastOnce)
            .Build();
    }

    private async ValueTask ListenAsync(CancellationToken cancellation)
    {
        try
        {
            await ListenAsync(CreateConnection(MqttProtocolVersion.V500), cancellation);
        }
        catch (MqttCommunicationException) when (!cancellation.IsCancellationRequested)
        {
            // An older broker may refuse MQTT 5, or just hang up. If the fault is another, this attempt meets it too and reports it.
            await ListenAsync(CreateConnection(MqttProtocolVersion.V311), cancellation);
        }
    }

    /// <summary>
    /// Runs one connection. It has a client of its own, so that late events from the last connection cannot disturb it. It is closed
    /// without a DISCONNECT packet, which makes the broker publish the will, "offline".
    /// </summary>
    private async Task ListenAsync(MqttClientOptions connection, CancellationToken cancellation)
    {
        var inbox = Channel.CreateBounded<MqttApplicationMessageReceivedEventArgs>(MaxUnstoredMessages);
        using var client = new MqttClientFactory().CreateMqttClient();
        client.ApplicationMessageReceivedAsync += async received =>
        {
            received.AutoAcknowledge = false;
            _roundTrip.Notice(received.ApplicationMessage);

            // The client hands over one message at a time, so there is still room after the wait.
            if (await inbox.Writer.WaitToWriteAsync(CancellationToken.None))
            {
                inbox.Writer.TryWrite(received);
            }
        };
        var disconnected = client.WhenDisconnected();
        client.DisconnectedAsync += _ => Task.FromResult(inbox.Writer.TryComplete());
        try
        {
            await connection.WithTimeoutAsync(token => ConnectAsync(client, connection, token), _clock, cancellation);
            _client = client;
            _health.MarkWorking();
            Connected?.Invoke();
            await ReceiveAsync(inbox.Reader, disconnected, cancellation);
        }
        finally
        {
            _client = null;
            inbox.Writer.TryComplete();
        }
    }

    private async Task ConnectAsync(IMqttClient client, MqttClientOptions connection, CancellationToken cancellation)
    {
        await client.ConnectOrThrowAsync(connection, cancellation);
        if (!_listens)
        {
            return;
        }

        foreach (var topic in _options.Routes.Select(route => route.Topic).Prepend($"{MqttTopics.Events}/#").Distinct())
        {
            // OpenEEW's topic is only a default, so a broker that forbids it is not at fault.
            var subscribed = await client.SubscribeAsync(topic, MqttQualityOfServiceLevel.AtLeastOnce, cancellation);
            if (topic != MqttRoute.OpenEew.Topic && subscribed.IsRefused())
            {
                throw new IOException($"the broker refused the subscription to {topic}");
            }
        }

        await client.PublishAsync(MqttTopics.Message(MqttTopics.Status, MqttTopics.Online, retain: true), cancellation);
    }

    /// <summary>
    /// Stores the queued messages in one write, and then acknowledges them in order. A failure ends the connection, so that the broker
    /// resends revisions in their order.
    /// </summary>
    private async Task ReceiveAsync(
        ChannelReader<MqttApplicationMessageReceivedEventArgs> inbox, Task<Exception?> disconnected, CancellationToken cancellation)
    {
        try
        {
            while (await inbox.WaitToReadAsync(cancellation))
            {
                var batch = new List<MqttApplicationMessageReceivedEventArgs>();
                while (batch.Count < MaxUnstoredMessages && inbox.TryRead(out var received))
                {
                    batch.Add(received);
                }

                var reports = batch.Select(x => x.ApplicationMessage).Where(message => _handler.Handles(message.Topic));
                await _handler.ReceiveAsync([.. reports], retainedAreCopies: true, CancellationToken.None);
                foreach (var received in batch)
                {
                    await received.AcknowledgeAsync(CancellationToken.None);
                }
            }

            _health.RecordFailure("the connection to the broker was lost", await disconnected);
        }
        catch (Exception error) when (!cancellation.IsCancellationRequested)
        {
            _health.RecordFailure($"a report was not acknowledged, and will be asked for again: {error.Message}", error);
        }
    }
}
