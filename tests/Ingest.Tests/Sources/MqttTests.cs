using Aftershock.Ingest.Formats.Messages;
using Aftershock.Ingest.Sources;
using Aftershock.Ingest.Sources.Mqtt;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Time.Testing;

namespace Aftershock.Ingest.Tests.Sources;

public class MqttTests
{
    private const string Topic = "aftershock/events/net";

    private readonly MemoryCatalog _catalog = new();
    private readonly SourceHealth _health = new("mqtt", TimeProvider.System, NullLogger.Instance);

    [Fact]
    public async Task The_embedded_broker_acknowledges_only_what_is_stored()
    {
        using var broker = await StartEmbeddedAsync();
        using var sensor = await MqttProbe.ConnectAsync(broker.Address.Port);
        await sensor.PublishAsync(Topic, Message(1));
        Assert.Equal(["1"], _catalog.Ids);

        _catalog.BeforeStoring = _ => throw new IOException("disk full");
        await Assert.ThrowsAnyAsync<Exception>(() => sensor.PublishAsync(Topic, Message(2)));
        Assert.Contains("disk full", _health.Status.Error);
    }

    [Fact]
    public async Task A_malformed_message_is_counted_and_the_next_gets_through()
    {
        using var broker = await StartEmbeddedAsync();
        using var sensor = await MqttProbe.ConnectAsync(broker.Address.Port);
        await sensor.PublishAsync(Topic, new string('[', 300_000));
        await sensor.PublishAsync("aftershock/events", Message(1));
        await sensor.PublishAsync(Topic, """{"id":"x"}""");
        await sensor.PublishAsync(Topic, Message(2));

        Assert.Equal((3, "time is missing"), (_health.Status.Rejected, _health.Status.LastRejection.Reason));
        Assert.Equal(["2"], _catalog.Ids);
    }

    [Fact]
    public async Task Only_the_monitor_can_publish_an_alert_on_the_embedded_broker()
    {
        using var broker = await StartEmbeddedAsync();
        using var office = await MqttProbe.ConnectAsync(broker.Address.Port, "aftershock/#");
        await office.PublishAsync("aftershock/alerts/java", "forged");
        await broker.PublishAsync("aftershock/alerts/java", "real", retain: false, default);

        await Expect.Eventually(() => office.On("aftershock/alerts/java").Count > 0, "the alert");
        Assert.Equal(["real"], office.On("aftershock/alerts/java"));
        Assert.Equal(["online"], office.On("aftershock/status"));
    }

    [Fact]
    public async Task An_external_broker_keeps_reports_while_the_monitor_is_away()
    {
        using var mosquitto = new Mosquitto();
        await mosquitto.StartAsync();
        using var sensor = await MqttProbe.ConnectAsync(mosquitto.Port, "aftershock/status");
        using (var first = await StartClientAsync(mosquitto))
        {
            await Expect.Eventually(() => first.IsConnected, "the connection");
            await first.StopAsync(default);
        }

        await Expect.Eventually(() => sensor.On("aftershock/status") is ["online", "offline"], "the will");
        await sensor.PublishAsync(Topic, Message(1));
        using var second = await StartClientAsync(mosquitto);

        await Expect.Eventually(() => _catalog.Ids is ["1"], "the report that was kept");
    }

    [Fact]
    public async Task It_reconnects_to_a_broker_that_starts_late_or_restarts_and_asks_again_for_what_it_could_not_store()
    {
        using var mosquitto = new Mosquitto();
        using var client = await StartClientAsync(mosquitto);
        await Expect.Eventually(() => _health.Status.State == SourceState.Failing, "the failure to show");
        await mosquitto.StartAsync();
        await Expect.Eventually(() => client.IsConnected, "the first connection");
        mosquitto.Stop();
        await Expect.Eventually(() => !client.IsConnected, "the loss to show");
        await mosquitto.StartAsync();
        await Expect.Eventually(() => client.IsConnected, "the second connection");

        var attempts = 0;
        _catalog.BeforeStoring = _ => ++attempts == 1 ? throw new IOException("disk full") : Task.CompletedTask;
        using var sensor = await MqttProbe.ConnectAsync(mosquitto.Port);
        await sensor.PublishAsync(Topic, Message(1));
        await sensor.PublishAsync(Topic, Message(2));

        await Expect.Eventually(() => _catalog.Ids is ["1", "2"], "both reports");
    }

    [Fact]
    public async Task A_subscriber_with_a_session_gets_the_alerts_published_before_it_was_back()
    {
        using var broker = await StartEmbeddedAsync();
        await broker.PublishAsync("aftershock/alerts/java", "during the restart", retain: false, default);
        using var office = await MqttProbe.ConnectAsync("office", broker.Address.Port, "aftershock/alerts/#");

        await Expect.Eventually(() => office.On("aftershock/alerts/java") is ["during the restart"], "the alert");
    }

    [Fact]
    public async Task A_retained_report_does_not_come_back_to_life_at_a_reconnection()
    {
        using var mosquitto = new Mosquitto();
        await mosquitto.StartAsync();
        using var sensor = await MqttProbe.ConnectAsync(mosquitto.Port);
        await sensor.PublishAsync(Topic, Message(1), retain: true);
        using (var first = await StartClientAsync(mosquitto))
        {
            await Expect.Eventually(() => _catalog.Ids is ["1"], "the retained report");
            await sensor.PublishAsync(Topic, """{"id":"1","deleted":true}""");
            await Expect.Eventually(() => _catalog.Ids is [], "the withdrawal");
            await first.StopAsync(default);
        }

        using var second = await StartClientAsync(mosquitto);
        await Expect.Eventually(() => second.IsConnected, "the connection");
        await sensor.PublishAsync(Topic, Message(2));
        await Expect.Eventually(() => _catalog.Ids.Contains("2"), "the next report");
        Assert.Equal(["2"], _catalog.Ids);
    }

    [Fact]
    public async Task Mapped_topics_and_openeews_are_received_at_an_external_broker_and_each_sender_keeps_its_own_ids()
    {
        using var mosquitto = new Mosquitto();
        await mosquitto.StartAsync();
        MqttRoute[] routes = [new("lab", "lab/+/quake", new FieldMapping { Magnitude = "size.ml" }), MqttRoute.OpenEew];
        using var client = new BrokerClient(
            new MqttOptions { Broker = mosquitto.Url, Routes = routes }, _catalog, _health, TimeProvider.System);
        await client.StartAsync(default);
        await Expect.Eventually(() => client.IsConnected, "the connection");
        using var sensor = await MqttProbe.ConnectAsync(mosquitto.Port);
        const string Lab = """{"id":1,"time":"2018-09-28T10:00:00Z","latitude":-1,"longitude":120,"size":{"ml":5}}""";
        await sensor.PublishAsync("lab/north/quake", Lab);
        await sensor.PublishAsync("lab/south/quake", Lab.Replace("T10", "T11"));
        await sensor.PublishAsync("lab/south/quake", Message(1));
        await sensor.PublishAsync(
            "iot-2/type/OpenEEW/id/mx/evt/event/fmt/json", """{"event_id":"1","orig_time":1592926143,"lat":15.8,"lon":-96.1,"mag":7.1}""");

        await Expect.Eventually(() => _catalog.Ids.Count == 3 && _catalog.Rejections.Count == 1, "the reports");
        Assert.Equal(["mqtt/lab/north", "mqtt/lab/south", "mqtt/openeew/mx"], _catalog.Events.Select(x => x.Preferred.Source));
        Assert.Equal(("size.ml is missing", Message(1)), (_catalog.Rejections[0].Reason, _catalog.Rejections[0].Content));
    }

    [Fact]
    public async Task A_report_over_the_rate_limit_is_not_acknowledged_and_gets_through_later()
    {
        var clock = new FakeTimeProvider(Synthetic.Start.AddDays(1));
        using var broker = new EmbeddedBroker(new MqttOptions { Port = 0, MaxPerSecond = 1 }, _catalog, _health, clock);
        await broker.StartAsync(default);
        using var sensor = await MqttProbe.ConnectAsync(broker.Address.Port);
        await Task.WhenAll(Enumerable.Range(1, 10).Select(number => sensor.PublishAsync(Topic, Message(number))));

        await Assert.ThrowsAnyAsync<Exception>(() => sensor.PublishAsync(Topic, Message(11)));
        Assert.Contains("mqtt.maxPerSecond", _health.Status.Error);
        clock.Advance(TimeSpan.FromSeconds(1));
        using var again = await MqttProbe.ConnectAsync(broker.Address.Port);
        await again.PublishAsync(Topic, Message(11));
        Assert.Equal(11, _catalog.Ids.Count);
    }

    [Fact]
    public async Task A_shared_subscription_brings_reports_under_the_senders_name()
    {
        using var mosquitto = new Mosquitto();
        await mosquitto.StartAsync();
        var options = new MqttOptions { Broker = mosquitto.Url, Routes = [new("lab", "$share/monitors/lab/+/quake")] };
        using var client = new BrokerClient(options, _catalog, _health, TimeProvider.System);
        await client.StartAsync(default);
        await Expect.Eventually(() => client.IsConnected, "the connection");
        using var sensor = await MqttProbe.ConnectAsync(mosquitto.Port);
        await sensor.PublishAsync("lab/north/quake", Message(1));

        await Expect.Eventually(() => _catalog.Ids.Count == 1, "the report");
        Assert.Equal("mqtt/lab/north", _catalog.Events.Single().Preferred.Source);
        Assert.True(MqttRoute.IsFilter(options.Routes[0].Topic));
        Assert.DoesNotContain(["$share/monitors", "$share/+/lab", "$share/monitors/"], MqttRoute.IsFilter);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task What_the_access_list_drops_is_not_taken_for_published_under_either_version(bool hasVersion5)
    {
        using var folder = new TempFolder();
        var accessList = folder.Write("acl", "topic read aftershock/#\ntopic write aftershock/status\ntopic write aftershock/alerts/#\n");
        using var mosquitto = new Mosquitto { Settings = $"acl_file {accessList}\nmax_queued_messages 1000\n" };
        await mosquitto.StartAsync();
        using var older = new Mqtt311Gateway(mosquitto.Port);
        var clock = new TimerWatchingClock();
        using var client = new BrokerClient(new MqttOptions { Broker = hasVersion5 ? mosquitto.Url : older.Url }, _catalog, _health, clock);
        await client.StartAsync(default);
        await Expect.Eventually(() => client.IsConnected, "the connection");
        using var office = await MqttProbe.ConnectAsync(mosquitto.Port, "aftershock/alerts/#");
        await client.PublishAsync("aftershock/alerts/java", "allowed", retain: false, default);
        await Expect.Eventually(() => office.On("aftershock/alerts/java") is ["allowed"], "the alert");

        var dropped = client.PublishAsync("aftershock/notices", "dropped", retain: false, default);
        if (hasVersion5)
        {
            Assert.Contains("access list", (await Assert.ThrowsAsync<UnauthorizedAccessException>(() => dropped)).Message);
        }
        else
        {
            await Expect.Eventually(() => After(dropped.IsCompleted), "the end of the wait");
            Assert.Contains("did not come back", (await Assert.ThrowsAsync<InvalidDataException>(() => dropped)).Message);
        }

        bool After(bool condition)
        {
            clock.Advance(TimeSpan.FromSeconds(1));
            return condition;
        }
    }

    [Fact]
    public async Task The_embedded_broker_keeps_a_session_and_what_waits_in_it_across_restarts()
    {
        const string Alerts = "aftershock/alerts/java";
        using var folder = new TempFolder();
        using (var first = await StartEmbeddedAsync(folder.Path))
        {
            using (var office = await MqttProbe.ConnectAsync("office", first.Address.Port, "aftershock/alerts/#"))
            {
                await first.PublishAsync(Alerts, "received", retain: false, default);
                await Expect.Eventually(() => office.On(Alerts).Count == 1 && StoredFiles() == 1, "the acknowledgement");
            }

            await first.PublishAsync(Alerts, "before", retain: false, default);
            await first.PublishAsync("aftershock/notices", "not subscribed to", retain: false, default);
            await first.StopAsync(default);
        }

        using (var second = await StartEmbeddedAsync(folder.Path))
        {
            await second.PublishAsync(Alerts, "between", retain: false, default);
        }

        using var third = await StartEmbeddedAsync(folder.Path);
        await third.PublishAsync(Alerts, "after", retain: false, default);
        using (var back = await MqttProbe.ConnectAsync("office", third.Address.Port))
        {
            await third.PublishAsync(Alerts, "live", retain: false, default);
            await Expect.Eventually(() => back.On(Alerts).Contains("live") && StoredFiles() == 1, "the queue");
            Assert.True(back.IsSessionPresent);
            Assert.Equal(["before", "between", "after", "live"], back.Messages.Select(x => x.Payload));
        }

        int StoredFiles() => Directory.GetFiles(folder.Path, "*.json", SearchOption.AllDirectories).Length;
    }

    private static string Message(int number) => Synthetic.Message($"{number}", Synthetic.Start.AddHours(number), -1, 120, 5);

    private async Task<EmbeddedBroker> StartEmbeddedAsync(string sessionFolder = null)
    {
        var options = new MqttOptions { Port = 0, SessionFolder = sessionFolder };
        var broker = new EmbeddedBroker(options, _catalog, _health, TimeProvider.System);
        await broker.StartAsync(default);
        return broker;
    }

    private async Task<BrokerClient> StartClientAsync(Mosquitto mosquitto)
    {
        var client = new BrokerClient(new MqttOptions { Broker = mosquitto.Url }, _catalog, _health, TimeProvider.System);
        await client.StartAsync(default);
        return client;
    }
}
