using System.Threading.Channels;
using Microsoft.Extensions.Hosting;
using MQTTnet;
using MQTTnet.Protocol;
using Polly;
using Polly.Retry;

namespace Aftershock.Ingest.Sources.Mqtt;

/// <summary>
/// A client of an outside broker. Its session is persistent, so the broker keeps reports while the monitor is away and sends
/// again any that were not acknowledged. It reconnects for as long as it takes.
/// </summary>
public sealed class BrokerClient : BackgroundService, IMqttLink
{
    private const int MaxUnstoredMessages = 1000;

    private readonly IReadOnlyList<MqttRoute> _routes;
    private readonly MqttClientOptions _connection;
    private readonly MqttReportHandler _handler;
    private readonly SourceHealth _health;
    private readonly TimeProvider _clock;
    private readonly bool _listens;
    private volatile IMqttClient? _client;

    public BrokerClient(MqttOptions options, IReportSink sink, SourceHealth health, TimeProvider clock)
        : this(options, sink, health, clock, listens: true)
    {
    }

    /// <summary>One that does not listen only publishes, and does not speak for the monitor on the status topic.</summary>
    public BrokerClient(MqttOptions options, IReportSink sink, SourceHealth health, TimeProvider clock, bool listens)
    {
        Address = options.Broker ?? throw new ArgumentException("No broker is set.", nameof(options));
        _handler = new MqttReportHandler(options, sink, health, clock);
        _health = health;
        _clock = clock;
        _routes = options.Routes;
        _listens = listens;
        var connection = options.CreateClientOptions().WithClientId(options.ClientId).WithCleanSession(!listens);
        _connection = !listens ? connection.Build() : connection
            .WithWillTopic(MqttTopics.Status)
            .WithWillPayload(MqttTopics.Offline)
            .WithWillRetain()
            .WithWillQualityOfServiceLevel(MqttQualityOfServiceLevel.AtLeastOnce)
            .Build();
        health.MarkStarting();
    }

    public event Action? Connected;

    public bool IsConnected => _client is { IsConnected: true };

    public Uri Address { get; }

    public async Task PublishAsync(string topic, string payload, bool retain, CancellationToken cancellation)
    {
        var client = _client ?? throw new IOException($"not connected to {Address}");
        var result = await client.PublishAsync(MqttTopics.Message(topic, payload, retain), cancellation);
        if (!result.IsSuccess)
        {
            throw new IOException($"the broker refused the message: {result.ReasonCode}");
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
                    _health.RecordFailure($"cannot connect to {Address}: {retry.Outcome.Exception?.GetBaseException().Message}");
                    return default;
                },
            })
            .Build();
        while (!stoppingToken.IsCancellationRequested)
        {
            _health.RecordFailure(await reconnection.ExecuteAsync(ListenAsync, stoppingToken));

            // Whatever broke the connection may break it again at once.
            await Task.Delay(TimeSpan.FromSeconds(1), _clock, stoppingToken);
        }
    }

    /// <summary>
    /// One connection, on a client of its own so that nothing late from the last one can disturb it. It is closed without a
    /// goodbye, which makes the broker publish the will, "offline".
    /// </summary>
    /// <returns>Why it ended.</returns>
    private async ValueTask<string> ListenAsync(CancellationToken cancellation)
    {
        var inbox = Channel.CreateBounded<MqttApplicationMessageReceivedEventArgs>(MaxUnstoredMessages);
        using var client = new MqttClientFactory().CreateMqttClient();
        client.ApplicationMessageReceivedAsync += async received =>
        {
            received.AutoAcknowledge = false;

            // The client hands over one message at a time, so there is still room after the wait.
            _ = await inbox.Writer.WaitToWriteAsync(CancellationToken.None) && inbox.Writer.TryWrite(received);
        };
        client.DisconnectedAsync += _ => Task.FromResult(inbox.Writer.TryComplete());
        try
        {
            await ConnectAsync(client, cancellation);
            _client = client;
            _health.MarkWorking();
            Connected?.Invoke();
            return await ReceiveAsync(inbox.Reader, cancellation);
        }
        finally
        {
            _client = null;
            inbox.Writer.TryComplete();
        }
    }

    private async Task ConnectAsync(IMqttClient client, CancellationToken cancellation)
    {
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        deadline.CancelAfter(_connection.Timeout);
        await client.ConnectOrThrowAsync(_connection, deadline.Token);
        if (!_listens)
        {
            return;
        }

        foreach (var topic in _routes.Select(route => route.Topic).Prepend($"{MqttTopics.Events}/#").Distinct())
        {
            // Nobody asked for OpenEEW's topic, so a broker may well forbid it.
            var subscribed = await client.SubscribeAsync(topic, MqttQualityOfServiceLevel.AtLeastOnce, deadline.Token);
            if (topic != MqttRoute.OpenEew.Topic && subscribed.IsRefused())
            {
                throw new IOException($"the broker refused the subscription to {topic}");
            }
        }

        await client.PublishAsync(MqttTopics.Message(MqttTopics.Status, MqttTopics.Online, retain: true), deadline.Token);
    }

    /// <summary>
    /// Stores whatever has queued up in one write, and then acknowledges it in order. After a failure nothing more is taken on this
    /// connection, so that revisions come again in their order.
    /// </summary>
    /// <returns>Why it ended.</returns>
    private async Task<string> ReceiveAsync(ChannelReader<MqttApplicationMessageReceivedEventArgs> inbox, CancellationToken cancellation)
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

            return "the connection to the broker was lost";
        }
        catch (Exception error) when (!cancellation.IsCancellationRequested)
        {
            return $"a report was not acknowledged, and will be asked for again: {error.Message}";
        }
    }
}
