using System.Buffers;
using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography;
using System.Text;
using Aftershock.Ingest.Sensors;
using Aftershock.Ingest.Sources;
using Aftershock.Ingest.Sources.Mqtt;
using Aftershock.Models;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging.Abstractions;
using Polly.Timeout;

namespace Aftershock.Ingest.Tests.Sources;

public sealed class MqttFailureTests : IDisposable
{
    private const string Topic = "aftershock/events/net";

    private readonly TimerWatchingClock _clock = new();
    private readonly MemoryCatalog _catalog = new();
    private readonly RecordingLogger _logger = new();
    private readonly SourceHealth _health;
    private readonly SensorFeed _feed;

    public MqttFailureTests()
    {
        _health = new SourceHealth("mqtt", _clock, _logger);
        _feed = new SensorFeed(new SensorOptions { Stations = [] }, _catalog, _health, _clock);
    }

    public void Dispose() => _feed.Dispose();

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_broker_that_never_answers_times_out_after_15_seconds(bool forSensors)
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        using var client = CreateClient(forSensors, new MqttOptions { Broker = new Uri($"mqtt://{listener.LocalEndpoint}") });
        await client.StartAsync(default);
        using var connection = await listener.AcceptTcpClientAsync();
        await connection.GetStream().ReadExactlyAsync(new byte[1]);
        await _clock.FireNextTimerAsync(seconds => seconds == 15);

        await Expect.Eventually(() => _health.Status.Failures > 0, "the timeout");
        Assert.EndsWith("the broker did not answer within 15 s", _health.Status.Error);
        Assert.IsType<TimeoutRejectedException>(Assert.Single(_logger.Entries).Exception);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_refused_password_is_logged_with_an_exception_that_does_not_hold_it(bool forSensors)
    {
        var user = new MqttUser("monitor", SHA256.HashData("right"u8), MqttRole.Reader);
        using var broker = await StartBrokerAsync(new MqttOptions { Port = 0, Users = [user] });
        using var client = CreateClient(forSensors, new MqttOptions { Broker = broker.Address, Username = user.Name, Password = "s3cret" });
        await client.StartAsync(default);

        await Expect.Eventually(() => _health.Status.Failures > 0, "the refusal");
        Assert.Contains("BadUserNameOrPassword", Assert.Single(_logger.Entries).Exception.Message);
        Assert.DoesNotContain("s3cret", _logger.Text);
    }

    [Fact]
    public async Task The_sensor_subscriber_tries_again_each_second_after_a_refusal_and_after_a_lost_connection()
    {
        var port = LoopbackServer.FreePort();
        using var subscriber = CreateClient(forSensors: true, new MqttOptions { Broker = new Uri($"mqtt://127.0.0.1:{port}") });
        await subscriber.StartAsync(default);
        await _clock.FireNextTimerAsync(seconds => seconds == 1);
        var pause = await _clock.NextTimerAsync(seconds => seconds == 1);
        Assert.Equal(2, _health.Status.Failures);
        Assert.IsType<SocketException>(Assert.Single(_logger.Entries).Exception.GetBaseException());

        using var broker = await StartBrokerAsync(new MqttOptions { Port = port });
        _clock.Advance(pause);
        await Expect.Eventually(() => _health.Status.State == SourceState.Ok, "the connection");
        await broker.StopAsync(default);
        await _clock.NextTimerAsync(seconds => seconds == 1);
        Assert.Equal("the connection to the broker was lost", _health.Status.Error);

        await broker.StartAsync(default);
        _clock.Advance(pause);
        await Expect.Eventually(() => _health.Status.State == SourceState.Ok, "the second connection");
    }

    [Fact]
    public async Task The_embedded_broker_logs_the_exceptions_of_a_malformed_message_and_of_the_store()
    {
        var fault = new IOException("disk full");
        using var broker = new EmbeddedBroker(new MqttOptions { Port = 0 }, _catalog, _health, _clock);
        await broker.StartAsync(default);
        using var sender = await MqttProbe.ConnectAsync(broker.Address.Port);
        await sender.PublishAsync(Topic, "{");
        _catalog.BeforeStoring = _ => throw fault;
        await Assert.ThrowsAnyAsync<Exception>(() => sender.PublishAsync(Topic, Synthetic.Message("1", Synthetic.Start, -1, 120, 5)));

        Assert.Collection(_logger.Entries, x => Assert.IsType<InvalidInputException>(x.Exception), x => Assert.Same(fault, x.Exception));
    }

    [Fact]
    public async Task A_broker_client_logs_the_exception_of_the_store()
    {
        var fault = new IOException("disk full");
        _catalog.BeforeStoring = _ => throw fault;
        using var broker = await StartBrokerAsync(new MqttOptions { Port = 0 });
        using var client = new BrokerClient(new MqttOptions { Broker = broker.Address }, _catalog, _health, _clock);
        await client.StartAsync(default);
        await Expect.Eventually(() => client.IsConnected, "the connection");
        await broker.PublishAsync(Topic, Synthetic.Message("1", Synthetic.Start, -1, 120, 5), retain: false, default);

        await Expect.Eventually(() => _health.Status.Failures > 0, "the failure");
        Assert.Same(fault, Assert.Single(_logger.Entries).Exception);
    }

    [Fact]
    public async Task The_sensor_feed_logs_the_exceptions_of_a_malformed_message_and_of_the_store()
    {
        var fault = new IOException("disk full");
        _catalog.BeforeStoring = _ => throw fault;
        await _feed.StartAsync(default);
        _feed.Offer("aftershock/sensors/a", new ReadOnlySequence<byte>(Encoding.UTF8.GetBytes("{")));

        await Expect.Eventually(() => _health.Status.Failures > 0, "the failure");
        Assert.Collection(_logger.Entries, x => Assert.IsType<InvalidInputException>(x.Exception), x => Assert.Same(fault, x.Exception));
    }

    private BackgroundService CreateClient(bool forSensors, MqttOptions options) =>
        forSensors ? new SensorSubscriber(options, _feed, _health, _clock) : new BrokerClient(options, _catalog, _health, _clock);

    /// <summary>A second embedded broker stands in for an external one.</summary>
    private async Task<EmbeddedBroker> StartBrokerAsync(MqttOptions options)
    {
        var broker = new EmbeddedBroker(options, new MemoryCatalog(), new SourceHealth("external", _clock, NullLogger.Instance), _clock);
        await broker.StartAsync(default);
        return broker;
    }
}
