using System.Text;
using System.Text.Json;
using MQTTnet.Formatter;
using MQTTnet.Packets;
using MQTTnet.Protocol;
using MQTTnet.Server;

namespace Aftershock.Ingest.Sources.Mqtt;

/// <summary>
/// Keeps the embedded broker's persistent sessions across a restart, with the monitor's messages that wait in them. MQTTnet holds
/// sessions only in memory and cannot be given one, so a stored session is dormant until its client connects, and is then filled in.
/// </summary>
internal sealed class SessionPersistence(MqttServer server, string folder, int maxQueued, SourceHealth health) : IDisposable
{
    // Publishing and resuming exclude each other, so that a client gets each message once and in order.
    private readonly SemaphoreSlim _publishing = new(1);
    private readonly Lock _lock = new();
    private readonly Dictionary<string, StoredSession> _sessions = [];
    private readonly HashSet<string> _dormant = [];

    /// <summary>Call it once, after the authenticator is attached and before the server starts.</summary>
    /// <returns>The sessions that were stored.</returns>
    public List<StoredSession.SessionState> Start()
    {
        foreach (var sessionFolder in Directory.Exists(folder) ? Directory.GetDirectories(folder) : [])
        {
            Change(() => Load(sessionFolder));
        }

        server.ValidatingConnectionAsync += connection => Change(() => Open(connection));
        server.ClientConnectedAsync += connection => ResumeAsync(connection.ClientId);
        server.SessionDeletedAsync += session => Change(() => Delete(session.Id));
        server.ClientSubscribedTopicAsync += x =>
            Change(() => SetSubscription(x.ClientId, x.TopicFilter.Topic, (int)x.TopicFilter.QualityOfServiceLevel));
        server.ClientUnsubscribedTopicAsync += x => Change(() => SetSubscription(x.ClientId, x.TopicFilter, qos: null));
        server.ClientAcknowledgedPublishPacketAsync += x => Change(() => Acknowledge(x.ClientId, x.PublishPacket));
        if (_dormant.Count > 0)
        {
            server.InterceptingOutboundPacketAsync += MarkSessionPresent;
        }

        return [.. _sessions.Values.Select(session => session.State)];
    }

    public bool IsDormant(string clientId)
    {
        lock (_lock)
        {
            return _dormant.Contains(clientId);
        }
    }

    /// <summary>Stores a message in each session that subscribes to it at QoS 1 or 2, and then publishes it.</summary>
    public async Task PublishAsync(string topic, string payload, Func<Task> publish, CancellationToken cancellation)
    {
        await _publishing.WaitAsync(cancellation);
        try
        {
            await Change(() =>
            {
                foreach (var session in _sessions.Values.Where(IsSubscribed))
                {
                    session.Enqueue(new StoredSession.Message(topic, payload), maxQueued);
                }
            });
            await publish();
        }
        finally
        {
            _publishing.Release();
        }

        bool IsSubscribed(StoredSession session) => session.State.QosByFilter.Any(x => x.Value > 0 && MqttTopics.Matches(topic, x.Key));
    }

    public void Dispose() => _publishing.Dispose();

    /// <summary>A full disk or a damaged file must not keep an alert from the clients that are connected.</summary>
    private Task Change(Action change)
    {
        lock (_lock)
        {
            try
            {
                change();
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException or JsonException)
            {
                health.RecordFailure($"an MQTT session in {folder} cannot be kept across a restart", error);
            }
        }

        return Task.CompletedTask;
    }

    private void Load(string sessionFolder)
    {
        if (StoredSession.Load(sessionFolder) is { } session)
        {
            _sessions[session.State.ClientId] = session;
            _dormant.Add(session.State.ClientId);
        }
    }

    private void Open(ValidatingConnectionEventArgs connection)
    {
        var id = connection.ClientId;
        if (connection.ReasonCode != MqttConnectReasonCode.Success)
        {
            return;
        }

        if (connection.CleanSession == true)
        {
            Delete(id);
        }

        var isPersistent = connection.ProtocolVersion == MqttProtocolVersion.V500
            ? connection.SessionExpiryInterval > 0
            : connection.CleanSession == false;
        if (isPersistent && !_sessions.ContainsKey(id))
        {
            // A session of that name that could not be loaded may have left files.
            var session = new StoredSession(folder, new StoredSession.SessionState(id, connection.UserName, []));
            session.Delete();
            _sessions[id] = session;
        }
    }

    private void Delete(string clientId)
    {
        _dormant.Remove(clientId);
        if (_sessions.Remove(clientId, out var session))
        {
            session.Delete();
        }
    }

    private void SetSubscription(string clientId, string filter, int? qos)
    {
        if (!_sessions.TryGetValue(clientId, out var session))
        {
            return;
        }

        if (qos is null)
        {
            session.State.QosByFilter.Remove(filter);
        }
        else
        {
            session.State.QosByFilter[filter] = qos.Value;
        }

        session.SaveState();
    }

    private void Acknowledge(string clientId, MqttPublishPacket packet) => _sessions.GetValueOrDefault(clientId)?
        .Remove(new StoredSession.Message(packet.Topic, Encoding.UTF8.GetString(packet.Payload)));

    private Task MarkSessionPresent(InterceptingPacketEventArgs outbound)
    {
        if (outbound.Packet is MqttConnAckPacket acknowledgement && IsDormant(outbound.ClientId))
        {
            acknowledgement.IsSessionPresent = true;
        }

        return Task.CompletedTask;
    }

    private async Task ResumeAsync(string clientId)
    {
        await _publishing.WaitAsync();
        try
        {
            List<MqttTopicFilter> filters;
            List<StoredSession.Message> queue;
            lock (_lock)
            {
                if (!_dormant.Remove(clientId))
                {
                    return;
                }

                filters = [.. _sessions[clientId].State.QosByFilter.Select(x =>
                    new MqttTopicFilter { Topic = x.Key, QualityOfServiceLevel = (MqttQualityOfServiceLevel)x.Value })];
                queue = [.. _sessions[clientId].Queue];
            }

            var session = await server.GetSessionAsync(clientId);
            queue.ForEach(x => session.TryEnqueueApplicationMessage(MqttTopics.Message(x.Topic, x.Payload, retain: false), out _));
            await server.SubscribeAsync(clientId, filters);
        }
        finally
        {
            _publishing.Release();
        }
    }
}
