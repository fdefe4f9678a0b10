using Microsoft.Extensions.Hosting;
using MQTTnet;
using MQTTnet.Formatter;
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
    private readonly MqttClientOptions _connection;
    private readonly MqttIntake _intake;
    private readonly SourceHealth _health;
    private readonly TimeProvider _clock;
    private volatile IMqttClient? _client;

    public BrokerClient(MqttOptions options, IReportSink sink, SourceHealth health, TimeProvider clock)
    {
        Address = options.Broker ?? throw new ArgumentException("No broker is set.", nameof(options));
        (_intake, _health, _clock) = (new MqttIntake(sink, health, clock), health, clock);
        var secure = Address.Scheme == "mqtts";
        var connection = new MqttClientOptionsBuilder()
            .WithTcpServer(Address.DnsSafeHost, Address.Port > 0 ? Address.Port : secure ? 8883 : 1883)
            .WithTlsOptions(tls => tls.UseTls(secure))
            .WithProtocolVersion(MqttProtocolVersion.V311)
            .WithClientId(options.ClientId)
            .WithCleanSession(false)
            .WithTimeout(TimeSpan.FromSeconds(15))
            .WithWillTopic(MqttTopics.Status)
            .WithWillPayload(MqttTopics.Offline)
            .WithWillRetain()
            .WithWillQualityOfServiceLevel(MqttQualityOfServiceLevel.AtLeastOnce);
        _connection = (options.Username is null ? connection : connection.WithCredentials(options.Username, options.Password)).Build();
        health.Starting();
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
                    _health.Failed($"cannot connect to {Address}: {retry.Outcome.Exception?.GetBaseException().Message}");
                    return default;
                },
            })
            .Build();
        while (!stoppingToken.IsCancellationRequested)
        {
            _health.Failed(await reconnection.ExecuteAsync(ListenAsync, stoppingToken));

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
        var lost = new TaskCompletionSource<string>(TaskCreationOptions.RunContinuationsAsynchronously);
        using var client = new MqttClientFactory().CreateMqttClient();
        client.ApplicationMessageReceivedAsync += received => ReceiveAsync(received, lost);
        client.DisconnectedAsync += _ => Task.FromResult(lost.TrySetResult("the connection to the broker was lost"));
        await ConnectAsync(client, cancellation);
        try
        {
            _client = client;
            _health.Working();
            Connected?.Invoke();
            return await lost.Task.WaitAsync(cancellation);
        }
        finally
        {
            _client = null;
        }
    }

    private async Task ConnectAsync(IMqttClient client, CancellationToken cancellation)
    {
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        deadline.CancelAfter(_connection.Timeout);
        var connected = await client.ConnectAsync(_connection, deadline.Token);
        if (connected.ResultCode != MqttClientConnectResultCode.Success)
        {
            throw new IOException($"the broker refused the connection: {connected.ResultCode}");
        }

        var subscribed = await client.SubscribeAsync($"{MqttTopics.Events}/#", MqttQualityOfServiceLevel.AtLeastOnce, deadline.Token);
        if (subscribed.Items.Any(item => item.ResultCode > MqttClientSubscribeResultCode.GrantedQoS2))
        {
            throw new IOException($"the broker refused the subscription to {MqttTopics.Events}/#");
        }

        await client.PublishAsync(MqttTopics.Message(MqttTopics.Status, MqttTopics.Online, retain: true), deadline.Token);
    }

    private async Task ReceiveAsync(MqttApplicationMessageReceivedEventArgs received, TaskCompletionSource<string> lost)
    {
        received.AutoAcknowledge = false;

        // After a failure nothing more is taken on this connection, so that revisions come again in their order.
        if (lost.Task.IsCompleted)
        {
            return;
        }

        try
        {
            if (MqttTopics.IsEvent(received.ApplicationMessage.Topic))
            {
                await _intake.ReceiveAsync(received.ApplicationMessage, received.ApplicationMessage.Retain, CancellationToken.None);
            }

            await received.AcknowledgeAsync(CancellationToken.None);
        }
        catch (Exception error)
        {
            lost.TrySetResult($"a report was not acknowledged, and will be asked for again: {error.Message}");
        }
    }
}
