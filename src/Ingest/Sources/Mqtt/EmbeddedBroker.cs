using System.Net;
using System.Net.Sockets;
using System.Runtime.CompilerServices;
using System.Security.Authentication;
using Aftershock.Ingest.Sensors;
using MQTTnet.Packets;
using MQTTnet.Protocol;
using MQTTnet.Server;

namespace Aftershock.Ingest.Sources.Mqtt;

/// <summary>An MQTT broker that runs inside the monitor. It acknowledges a report only after the report is stored.</summary>
public sealed class EmbeddedBroker : IMqttLink
{
    private const int MaxQueuedPerSubscriber = 10_000;

    // Marks the monitor's own messages. A client chooses its id, but cannot put anything in its session's items.
    private readonly Dictionary<object, object> _ownSession = [];
    private readonly MqttServerOptions _options;
    private readonly MqttServer _server;
    private readonly StartupMessageReplay _startupReplay;
    private readonly SessionPersistence? _sessions;
    private readonly MqttReportHandler _handler;
    private readonly SourceHealth _health;
    private readonly MqttAuthenticator _authenticator;
    private readonly IPAddress _listen;

    public EmbeddedBroker(MqttOptions options, IReportSink sink, SourceHealth health, TimeProvider clock)
    {
        _handler = new MqttReportHandler(options, sink, health, clock);
        _health = health;
        _authenticator = new MqttAuthenticator(options.Users);
        _listen = options.Listen;
        var isV4 = options.Listen.AddressFamily == AddressFamily.InterNetwork;
        var v4 = isV4 ? options.Listen : IPAddress.None;
        var v6 = isV4 ? IPAddress.None : options.Listen;
        var endpoint = options.Certificate is null
            ? new MqttServerOptionsBuilder().WithDefaultEndpoint().WithDefaultEndpointPort(options.Port)
                .WithDefaultEndpointBoundIPAddress(v4).WithDefaultEndpointBoundIPV6Address(v6)
            : new MqttServerOptionsBuilder().WithoutDefaultEndpoint().WithEncryptedEndpoint().WithEncryptedEndpointPort(options.Port)
                .WithEncryptedEndpointBoundIPAddress(v4).WithEncryptedEndpointBoundIPV6Address(v6)
                .WithEncryptionCertificate(options.Certificate).WithEncryptionSslProtocol(SslProtocols.None);
        _options = endpoint
            .WithPersistentSessions()
            .WithMaxPendingMessagesPerClient(MaxQueuedPerSubscriber)
            .Build();
        _server = new MqttServerFactory().CreateMqttServer(_options);
        _server.ValidatingConnectionAsync += NameAnonymousClient;
        _server.ValidatingConnectionAsync += _authenticator.AuthenticateAsync;
        _server.SessionDeletedAsync += _authenticator.ReleaseClientIdAsync;
        if (options.SessionFolder is { } folder)
        {
            _sessions = new SessionPersistence(_server, folder, MaxQueuedPerSubscriber, health);
            _sessions.Start().ForEach(session => _authenticator.ReserveClientId(session.ClientId, session.UserName));
        }

        _startupReplay = new StartupMessageReplay(_server, clock, clientId => _sessions?.IsDormant(clientId) == true);
        _server.InterceptingPublishAsync += InterceptAsync;
        health.MarkStarting();
    }

    public event Action? Connected;

    /// <summary>Receives the messages on the sensors' topics. Null if there is no station list.</summary>
    public SensorFeed? Sensors { get; init; }

    public bool IsConnected => _server.IsStarted;

    public Uri Address => new($"{(_options.TlsEndpointOptions.IsEnabled ? "mqtts" : "mqtt")}://{new IPEndPoint(_listen, Port)}");

    private int Port => _options.TlsEndpointOptions.IsEnabled ? _options.TlsEndpointOptions.Port : _options.DefaultEndpointOptions.Port;

    public async Task StartAsync(CancellationToken cancellationToken)
    {
        try
        {
            await _server.StartAsync();
        }
        catch (SocketException error)
        {
            throw new IOException(
                $"the MQTT broker cannot listen on port {Port} ({error.Message}). "
                + "Choose another with --mqtt-port, or use the broker that is there with --mqtt-broker",
                error);
        }

        await PublishAsync(MqttTopics.Status, MqttTopics.Online, retain: true, cancellationToken);
        _health.MarkWorking();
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
        _startupReplay.Remember(message);

        // A client that resumes its session gets the current retained messages, so no earlier ones are stored for it.
        return _sessions is null || retain ? InjectAsync() : _sessions.PublishAsync(topic, payload, InjectAsync, cancellation);

        Task InjectAsync() => _server.InjectApplicationMessage(
            new InjectedMqttApplicationMessage(message) { CustomSessionItems = _ownSession }, cancellation);
    }

    public void Dispose()
    {
        _server.Dispose();
        _sessions?.Dispose();
    }

    /// <summary>MQTT lets a client leave its id to the broker, and mosquitto_pub and mosquitto_sub do.</summary>
    private static Task NameAnonymousClient(ValidatingConnectionEventArgs connection)
    {
        if (string.IsNullOrEmpty(connection.ClientId))
        {
            connection.AssignedClientIdentifier = $"anonymous-{Guid.NewGuid():N}";
            ConnectPacket(connection).ClientId = connection.AssignedClientIdentifier;
        }

        return Task.CompletedTask;
    }

    // MQTTnet honours an assigned id only for MQTT 5, and refuses an MQTT 3.1.1 client unless its packet has one.
    // The field is private, so check its name at every upgrade of MQTTnet.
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
        var isOurs = topic.StartsWith(MqttTopics.Root, StringComparison.Ordinal);
        var isReport = _handler.Handles(topic);
        if (ReferenceEquals(publish.SessionItems, _ownSession))
        {
            return;
        }

        if (!_authenticator.MayPublish(publish.SessionItems, topic))
        {
            var refusal = $"the user {MqttAuthenticator.GetUser(publish.SessionItems)?.Name} may not publish there";
            await _handler.RejectAsync(publish.ApplicationMessage, refusal);
            Refuse(publish, MqttPubAckReasonCode.NotAuthorized, refusal);
            return;
        }

        if (!isReport && (!isOurs || topic.StartsWith(MqttTopics.Sensors, StringComparison.Ordinal)) && Sensors?.Handles(topic) == true)
        {
            var sender = MqttAuthenticator.GetUser(publish.SessionItems) is { Role: MqttRole.Sensor } sensor ? sensor.Name : null;
            Sensors.Offer(topic, publish.ApplicationMessage.Payload, sender);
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
            await _handler.RejectAsync(publish.ApplicationMessage, reason);
            Refuse(publish, MqttPubAckReasonCode.NotAuthorized, reason);
            return;
        }

        try
        {
            // A message outside the monitor's own topics is passed on to its subscribers, even if the monitor rejects it.
            var rejections = await _handler.ReceiveAsync([publish.ApplicationMessage], retainedAreCopies: false, CancellationToken.None);
            if (isOurs && rejections is [var rejection, ..])
            {
                Refuse(publish, MqttPubAckReasonCode.PayloadFormatInvalid, rejection.Reason);
            }
        }
        catch (Exception error)
        {
            // MQTT 3 has no negative acknowledgement. A sender that gets none sends the message again when it reconnects.
            _health.RecordFailure($"a report could not be stored, and was not acknowledged: {error.Message}", error);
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
