using System.Collections.Concurrent;
using Aftershock.Alerting.Channels;
using Aftershock.Alerting.Messages;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Time.Testing;

namespace Aftershock.Alerting.Tests;

public class CourierTests
{
    [Theory]
    [InlineData(500)]
    [InlineData(302)]
    public async Task A_webhook_gets_every_message_in_order_once_it_recovers(int failure)
    {
        await using var webhook = new WebhookStandIn { Status = failure };
        using var http = new HttpClient(new SocketsHttpHandler { AllowAutoRedirect = false });
        var clock = new FakeTimeProvider();
        var first = new Timeline().Quake("main", 7.5).Single();
        var outbox = new QueueOutbox([first, first with { Sequence = 2 }]);
        var channel = new WebhookChannel(http, new Uri(webhook.Url, "/secret-path"));
        using var courier = new Courier(channel, outbox, clock, NullLogger.Instance);
        await courier.StartAsync(default);

        await Expect.Eventually(() => After(outbox.Failures.Count >= 3), "three attempts");
        Assert.Equal(2, outbox.Waiting.Count);
        webhook.Status = 200;
        await Expect.Eventually(() => After(outbox.Waiting.IsEmpty), "the deliveries");

        Assert.Equal([first.Id, $"{first.AlertId}-2"], webhook.Accepted.Select(call => call.Id).Distinct());
        Assert.Equal((first.Id, first.ToJson()), (webhook.Calls.First().Id, webhook.Calls.First().Body));
        Assert.Contains($"the webhook answered {failure}", outbox.Failures);
        Assert.DoesNotContain("secret", channel.Destination);

        bool After(bool condition)
        {
            clock.Advance(TimeSpan.FromMilliseconds(200));
            return condition;
        }
    }

    private sealed class QueueOutbox(IEnumerable<AlertMessage> messages) : IOutbox
    {
        public ConcurrentQueue<AlertMessage> Waiting { get; } = new(messages);

        public ConcurrentQueue<string> Failures { get; } = new();

        public AlertMessage Peek(string destination) => Waiting.FirstOrDefault();

        public void RecordDelivery(string destination, string messageId, DateTimeOffset at) => Waiting.TryDequeue(out _);

        public void RecordFailure(string destination, string messageId, string reason) => Failures.Enqueue(reason);
    }
}
