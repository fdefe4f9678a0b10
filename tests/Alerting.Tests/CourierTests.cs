using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using System.Text;
using Aftershock.Alerting.Channels;
using Aftershock.Alerting.Messages;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Time.Testing;

namespace Aftershock.Alerting.Tests;

public class CourierTests
{
    private const string Secret = "s3cret-word";

    private static readonly Reader Office = new("office", message => WordingTests.Writer.Write(message, WordingTests.English));

    [Theory]
    [InlineData(500)]
    [InlineData(302)]
    [InlineData(400)] // This outbox cannot set a message aside, and must never record it as delivered.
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

    [Theory]
    [InlineData("webhook", "{0}\r\n\r\n")]
    [InlineData("telegram", "{0}\r\n\r\n")]
    [InlineData("webhook", "HTTP/1.1 200 OK\r\n{0}\r\n\r\n")]
    [InlineData("telegram", "HTTP/1.1 200 OK\r\n{0}\r\n\r\n")]
    [InlineData("webhook", "HTTP/1.1 500 {0}\r\nContent-Length: 0\r\n\r\n")]
    [InlineData("telegram", "HTTP/1.1 500 {0}\r\nContent-Length: 0\r\n\r\n")]
    [InlineData("telegram", "HTTP/1.1 500 No\r\nContent-Type: text/plain; charset={1}\r\nContent-Length: 1\r\n\r\nx")]
    public async Task A_server_that_echoes_the_request_puts_no_secret_address_in_the_log(string kind, string reply)
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        using var http = new HttpClient();
        listener.Start();
        var server = new Uri($"http://{listener.LocalEndpoint}");
        var failure = FirstFailureAsync(kind == "webhook"
            ? new WebhookChannel(http, new Uri(server, Secret))
            : new TelegramChannel(http, new TelegramBot(server, Secret), "1", Office));
        using var client = await listener.AcceptTcpClientAsync();
        using var reader = new StreamReader(client.GetStream());
        var requestLine = await reader.ReadLineAsync();
        await client.GetStream().WriteAsync(Encoding.ASCII.GetBytes(reply.Replace("{0}", requestLine).Replace("{1}", Secret)));

        Assert.Contains(Secret, requestLine);
        Assert.DoesNotContain(Secret, await failure);
    }

    [Theory]
    [InlineData("AUTH PLAIN", "user", "535")]
    [InlineData("AUTH PLAIN LOGIN", "user", "535")]
    [InlineData("8BITMIME", null, "550")]
    [InlineData("8BITMIME", null, "250")]
    public async Task A_mail_server_that_echoes_a_command_and_hangs_up_puts_no_password_or_recipient_in_the_log(
        string capability, string? username, string status)
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        var port = ((IPEndPoint)listener.LocalEndpoint).Port;
        var relay = new SmtpRelay("127.0.0.1", port, SmtpSecurity.None, "m@example.org") { Username = username, Password = Secret };
        var failure = FirstFailureAsync(new EmailChannel(relay, "duty@example.org", Office, _ => null));
        using var client = await listener.AcceptTcpClientAsync();
        using var reader = new StreamReader(client.GetStream());
        await ExchangeAsync("220 ready");
        var command = await ExchangeAsync($"250-localhost\r\n250 {capability}");
        if (username is null)
        {
            command = await ExchangeAsync("250 ok");
        }

        await ExchangeAsync($"{status} {command}");
        client.Client.Shutdown(SocketShutdown.Send);

        var secret = username is null ? "duty@example.org" : Convert.ToBase64String(Encoding.ASCII.GetBytes($"\0user\0{Secret}"));
        Assert.Contains(secret, command);
        Assert.DoesNotContain(secret, await failure);

        async Task<string> ExchangeAsync(string reply)
        {
            await client.GetStream().WriteAsync(Encoding.ASCII.GetBytes($"{reply}\r\n"));
            return await reader.ReadLineAsync();
        }
    }

    [Fact]
    public async Task A_failed_delivery_is_logged_with_its_exception_and_the_inner_one()
    {
        using var http = new HttpClient();
        var log = await FirstFailureAsync(new WebhookChannel(http, new Uri($"http://127.0.0.1:{LoopbackServer.FreePort()}/{Secret}")));

        Assert.Contains(nameof(HttpRequestException), log);
        Assert.Contains(nameof(SocketException), log);
        Assert.DoesNotContain(Secret, log);
    }

    /// <summary>All that the log and the outbox are told of a channel's first failure.</summary>
    private static async Task<string> FirstFailureAsync(IChannel channel)
    {
        var logger = new RecordingLogger();
        var outbox = new QueueOutbox([WordingTests.HostileMessage]);
        using var courier = new Courier(channel, outbox, new FakeTimeProvider(), logger);
        await courier.StartAsync(default);
        await Expect.Eventually(() => !logger.Entries.IsEmpty, "the failure");
        Assert.NotNull(logger.Entries.Single().Exception);
        return $"{logger.Text}\n{outbox.Failures.Single()}";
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
