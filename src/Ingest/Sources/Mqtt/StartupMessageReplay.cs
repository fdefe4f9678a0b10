using System.Collections.Concurrent;
using MQTTnet;
using MQTTnet.Server;

namespace Aftershock.Ingest.Sources.Mqtt;

/// <summary>
/// Replays the first messages after a start. The alert for an earthquake during the stop goes out before any subscriber has reconnected,
/// and the broker may not have a subscriber's session, as after a move to another machine. So a client that asks for a persistent session
/// in the first minutes, and has no stored one, is sent the messages that its session would have queued.
/// </summary>
internal sealed class StartupMessageReplay
{
    private static readonly TimeSpan ReplayPeriod = TimeSpan.FromMinutes(10);

    private readonly ConcurrentQueue<MqttApplicationMessage> _messages = new();
    private readonly ConcurrentDictionary<string, bool> _wantsReplay = new();
    private readonly ConcurrentDictionary<(string Client, string Filter), bool> _served = new();
    private readonly MqttServer _server;
    private readonly TimeProvider _clock;
    private readonly long _started;

    public StartupMessageReplay(MqttServer server, TimeProvider clock, Func<string, bool> hasStoredSession)
    {
        _server = server;
        _clock = clock;
        _started = clock.GetTimestamp();
        server.ValidatingConnectionAsync += connection => Task.FromResult(
            IsInReplayPeriod
            && connection.CleanSession == false
            && _wantsReplay.TryAdd(connection.ClientId, !hasStoredSession(connection.ClientId)));
        server.ClientSubscribedTopicAsync += ReplayAsync;
    }

    private bool IsInReplayPeriod => _clock.GetElapsedTime(_started) < ReplayPeriod;

    public void Remember(MqttApplicationMessage message)
    {
        if (IsInReplayPeriod && !message.Retain)
        {
            _messages.Enqueue(message);
        }
    }

    private async Task ReplayAsync(ClientSubscribedTopicEventArgs subscription)
    {
        var client = subscription.ClientId;
        var filter = subscription.TopicFilter.Topic;
        if (!IsInReplayPeriod || !_wantsReplay.GetValueOrDefault(client) || !_served.TryAdd((client, filter), true))
        {
            return;
        }

        var session = await _server.GetSessionAsync(client);
        foreach (var message in _messages.Where(x => MqttTopics.Matches(x.Topic, filter)))
        {
            session.TryEnqueueApplicationMessage(message, out _);
        }
    }
}
