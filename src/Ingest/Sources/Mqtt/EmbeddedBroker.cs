using System.Net;
using System.Net.Sockets;
using System.Runtime.CompilerServices;
using Aftershock.Ingest.Sensors;
using MQTTnet.Packets;
using MQTTnet.Protocol;
using MQTTnet.Server;

namespace Aftershock.Ingest.Sources.Mqtt;

/// <summary>A broker inside the monitor, on loopback. It acknowledges a report only after that is stored.</summary>
public sealed class EmbeddedBroker : IMqttLink
{
    private const int MaxQueuedPerSubscriber = 10_000;

    // Marks the monitor's own messages. A client chooses its id, but cannot put anything in its session's items.
    private readonly Dictionary<object, object> _ownSession = [];
    private readonly MqttServerOptions _options;
    private readonly MqttServer _server;
    private readonly EarlyMessages _earlyMessages;
    private readonly MqttIntake _intake;
    private readonly SourceHealth _health;

    public EmbeddedBroker(MqttOptions options, IReportSink sink, SourceHealth health, TimeProvider clock)
    {
        (_intake, _health) = (new MqttIntake(options, sink, health, clock), health);
        _options = new MqttServerOptionsBuilder()
            .WithDefaultEndpoint()
            .WithDefaultEndpointPort(options.Port)
            .WithDefaultEndpointBoundIPAddress(IPAddress.Loopback)
            .WithDefaultEndpointBoundIPV6Address(IPAddress.None)
            .WithPersistentSessions()
            .WithMaxPendingMessagesPerClient(MaxQueuedPerSubscriber)
            .Build();
        _server = new MqttServerFactory().CreateMqttServer(_options);
        _server.ValidatingConnectionAsync += NameAnonymousClient;
        _earlyMessages = new EarlyMessages(_server, clock);
        _server.InterceptingPublishAsync += InterceptAsync;
        health.Starting();
    }

    public event Action? Connected;

    /// <summary>Takes what comes on the sensors' topics, if there is a station list.</summary>
    public SensorFeed? Sensors { get; init; }

    public bool IsConnected => _server.IsStarted;

    public Uri Address => new($"mqtt://{IPAddress.Loopback}:{_options.DefaultEndpointOptions.Port}");

    public async Task StartAsync(CancellationToken cancellationToken)
    {
        try
        {
            await _server.StartAsync();
        }
        catch (SocketException error)
        {
            throw new IOException(
                $"the MQTT broker cannot listen on port {_options.DefaultEndpointOptions.Port} ({error.Message}). "
                + "Choose another with --mqtt-port, or use the broker that is there with --mqtt-broker",
                error);
        }

        await PublishAsync(MqttTopics.Status, MqttTopics.Online, retain: true, cancellationToken);
        _health.Working();
        Connected?.Invoke();
    }

    public async Task StopAsync(CancellationToken cancellationToken)
    {
        if (_server.IsStarted)
        {
            await PublishAsync(MqttTopics.Status, MqttTopics.Offline, retain: true, cancellationToken);
            await DrainAsync(cancellationToken);
            await _server.StopAsync();
        }
    }

    public Task PublishAsync(string topic, string payload, bool retain, CancellationToken cancellation)
    {
        var message = MqttTopics.Message(topic, payload, retain);
        _earlyMessages.Note(message);
        return _server.InjectApplicationMessage(
            new InjectedMqttApplicationMessage(message) { CustomSessionItems = _ownSession }, cancellation);
    }

    public void Dispose() => _server.Dispose();

    /// <summary>MQTT lets a client leave its id to the broker, and mosquitto_pub and mosquitto_sub do.</summary>
    private static Task NameAnonymousClient(ValidatingConnectionEventArgs connection)
    {
        if (string.IsNullOrEmpty(connection.ClientId))
        {
            ConnectPacket(connection).ClientId = connection.AssignedClientIdentifier = $"anonymous-{Guid.NewGuid():N}";
        }

        return Task.CompletedTask;
    }

    // MQTTnet honours an assigned id only for MQTT 5, and refuses an MQTT 3.1.1 client unless its packet has one.
    [UnsafeAccessor(UnsafeAccessorKind.Field, Name = "_connectPacket")]
    private static extern ref MqttConnectPacket ConnectPacket(ValidatingConnectionEventArgs connection);

    /// <summary>The server drops what it has queued when it stops, so subscribers get a moment to take their last messages.</summary>
    private async Task DrainAsync(CancellationToken cancellation)
    {
        if ((await _server.GetClientsAsync()).Count > 0)
        {
            await Task.Delay(TimeSpan.FromMilliseconds(200), cancellation);
        }
    }

    private async Task InterceptAsync(InterceptingPublishEventArgs publish)
    {
        var topic = publish.ApplicationMessage.Topic ?? "";
        var (isOurs, isReport) = (topic.StartsWith(MqttTopics.Root, StringComparison.Ordinal), _intake.Takes(topic));
        if (ReferenceEquals(publish.SessionItems, _ownSession))
        {
            return;
        }

        if (!isReport && (!isOurs || topic.StartsWith(MqttTopics.Sensors, StringComparison.Ordinal)) && Sensors?.Takes(topic) == true)
        {
            Sensors.Offer(topic, publish.ApplicationMessage.Payload);
            return;
        }

        if (!isOurs && !isReport)
        {
            return;
        }

        if (!isReport)
        {
            var reason = topic.StartsWith(MqttTopics.Sensors, StringComparison.Ordinal)
                ? "there is no station list; see the setting sensors.stations"
                : $"reports go to {MqttTopics.Events}/<source>; only the monitor publishes elsewhere under {MqttTopics.Root}";
            await _intake.RefuseAsync(publish.ApplicationMessage, reason);
            Refuse(publish, MqttPubAckReasonCode.NotAuthorized, reason);
            return;
        }

        try
        {
            // A message on somebody else's topic goes on to its subscribers, whatever we make of it.
            var rejections = await _intake.ReceiveAsync([publish.ApplicationMessage], retainedAreCopies: false, CancellationToken.None);
            if (isOurs && rejections is [var rejection, ..])
            {
                Refuse(publish, MqttPubAckReasonCode.PayloadFormatInvalid, rejection.Reason);
            }
        }
        catch (Exception error)
        {
            // MQTT 3 cannot say no. Without an acknowledgement, the sender tries again when it reconnects.
            _health.Failed($"a report could not be stored, and was not acknowledged: {error.Message}");
            publish.ProcessPublish = false;
            publish.CloseConnection = true;
        }
    }

    private static void Refuse(InterceptingPublishEventArgs publish, MqttPubAckReasonCode code, string reason)
    {
        publish.ProcessPublish = false;
        publish.Response.ReasonCode = code;
        publish.Response.ReasonString = reason;
    }
}
