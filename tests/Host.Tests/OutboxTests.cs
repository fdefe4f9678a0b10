using Aftershock.Alerting.Channels;
using Aftershock.Alerting.Messages;
using Aftershock.Alerting.Offices;
using Aftershock.Host.Storage;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Time.Testing;

namespace Aftershock.Host.Tests;

/// <summary>A delivery worker on a real store.</summary>
public sealed class OutboxTests
{
    private readonly FakeTimeProvider _clock = new(Synthetic.Start);
    private readonly List<string> _published = [];

    [Fact]
    public async Task While_nothing_can_be_recorded_each_message_goes_out_once_and_is_recorded_later()
    {
        using var database = Database.InMemory();
        var outbox = Queue(database, "first", "second");
        database.Execute("CREATE TRIGGER no_room BEFORE UPDATE ON outbox BEGIN SELECT RAISE(ABORT, 'disk is full'); END");
        using var courier = CreateCourier(outbox);
        await courier.StartAsync(default);
        await Expect.Eventually(() => _published.Count >= 2, "both messages");
        _clock.Advance(TimeSpan.FromMinutes(5));
        Assert.Equal(2, outbox.GetBacklogs().Single().Waiting);

        database.Execute("DROP TRIGGER no_room");
        await Expect.Eventually(
            () =>
            {
                _clock.Advance(TimeSpan.FromSeconds(1));
                return outbox.GetBacklogs().Count == 0;
            },
            "the records");
        Assert.Equal(["first", "second"], _published);
        Assert.Equal(Synthetic.Start, outbox.GetDeliveries("first").Single().ClosedAt);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_refused_message_is_recorded_as_such_in_either_store(bool onPostgres)
    {
        using var store = await TestStore.NewAsync(onPostgres);
        using var database = store.Open();
        var outbox = Queue(database, "bad", "good");
        using var courier = CreateCourier(outbox);
        await courier.DeliverNextAsync(default);
        await courier.DeliverNextAsync(default);

        Assert.Equal(("refused", "delivered"), (outbox.GetDeliveries("bad")[0].State, outbox.GetDeliveries("good")[0].State));
        Assert.Equal([new Refusal("mqtt", "bad", IsSystemMessage: true, "too large")], outbox.GetRefusals(Synthetic.Start));
    }

    private static Outbox Queue(Database database, params string[] ids)
    {
        foreach (var message in ids.Select(id => new SystemMessage(id, id, SystemKind.Test, Synthetic.Start, "", Exercise: false)))
        {
            database.Execute(sql =>
            {
                AlertRepository.AddMessage(sql, message);
                AlertRepository.RecordRouting(sql, message, new Routing(Router.Public, RoutingOutcome.Sent, ""), ["mqtt"]);
            });
        }

        return new Outbox(database);
    }

    private Courier CreateCourier(Outbox outbox) => new(new MqttChannel(PublishAsync), outbox, _clock, NullLogger.Instance);

    private Task PublishAsync(string topic, string payload, CancellationToken cancellation)
    {
        var id = SystemMessage.FromJson(payload).Id;
        _published.Add(id);
        return id == "bad" ? throw new InvalidDataException("too large") : Task.CompletedTask;
    }
}
