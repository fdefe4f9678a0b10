using System.Net;
using System.Net.Sockets;
using Aftershock.Alerting.Channels;
using Microsoft.Extensions.Time.Testing;

namespace Aftershock.Alerting.Tests;

public sealed class ChannelTests : IDisposable
{
    private static readonly Reader Office = new("office", message => WordingTests.Writer.Write(message, WordingTests.English));
    private static readonly WebhookSecret Secret =
        new($"whsec_{Convert.ToBase64String([.. Enumerable.Range(0, 32).Select(i => (byte)i)])}");

    private readonly HttpClient _http = new();

    public void Dispose() => _http.Dispose();

    [Fact]
    public void A_signature_matches_one_from_the_specifications_own_routine() =>
        Assert.Equal("v1,AMaOha7DUT/0J0JMycRuYOBSvbx3WtwLd2khXXbaVj4=", Secret.Sign("msg_1", 1_700_000_000, """{"a":1}"""));

    [Fact]
    public async Task A_webhook_is_signed_afresh_with_each_key_and_told_if_a_message_is_overtaken()
    {
        await using var receiver = new WebhookStandIn();
        var clock = new FakeTimeProvider(DateTimeOffset.FromUnixTimeSeconds(1_700_000_000));
        var channel = new WebhookChannel(_http, receiver.Url) { Secrets = [Secret, new(WebhookSecret.Generate())], Clock = clock };
        await channel.DeliverAsync(new Dispatch(WordingTests.HostileMessage, "later"), default);
        var call = receiver.Accepted.Single();

        Assert.Equal(("1700000000", "later"), (call.Headers["webhook-timestamp"], (string)call.Json["supersededBy"]));
        Assert.StartsWith($"{Secret.Sign(call.Id, 1_700_000_000, call.Body)} v1,", call.Headers["webhook-signature"]);
        receiver.Status = 410;
        var gone = await Assert.ThrowsAsync<DeliveryException>(() => channel.DeliverAsync(WordingTests.HostileMessage, default));
        Assert.Equal(Timeout.InfiniteTimeSpan, gone.RetryAfter);
    }

    [Fact]
    public async Task Mail_keeps_a_name_as_text_in_its_headers_and_page_and_a_repeat_has_the_same_id()
    {
        using var server = new MailServer();
        var relay = new SmtpRelay("127.0.0.1", server.Port, SmtpSecurity.None, "m@example.org");
        var channel = new EmailChannel(relay, "duty@example.org", Office, _ => [1, 2]);
        await channel.DeliverAsync(WordingTests.HostileMessage, default);
        await channel.DeliverAsync(WordingTests.HostileMessage, default);
        var mail = server.Accepted.First();

        Assert.Contains($"{WordingTests.Markup} Bcc: x@example.org", mail.Subject);
        Assert.Empty(mail.Bcc);
        Assert.DoesNotContain("<b>", mail.HtmlBody);
        Assert.Contains(WordingTests.Markup, WebUtility.HtmlDecode(mail.HtmlBody));
        Assert.Contains($"cid:{mail.BodyParts.Single(part => part.ContentType.MimeType == "image/png").ContentId}", mail.HtmlBody);
        Assert.Equal(mail.MessageId, server.Accepted.Last().MessageId);
        Assert.DoesNotContain("duty", channel.Destination);
    }

    [Fact]
    public async Task Mail_that_was_accepted_is_delivered_though_the_server_never_says_goodbye()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        using var attempt = new CancellationTokenSource();
        listener.Start();
        var relay = new SmtpRelay("127.0.0.1", ((IPEndPoint)listener.LocalEndpoint).Port, SmtpSecurity.None, "m@example.org");
        var channel = new EmailChannel(relay, "duty@example.org", Office, _ => null);
        var delivery = channel.DeliverAsync(WordingTests.HostileMessage, attempt.Token);
        using var client = await listener.AcceptTcpClientAsync();
        using var reader = new StreamReader(client.GetStream());
        foreach (var (reply, next) in new[] { (220, "EHLO"), (250, "MAIL"), (250, "RCPT"), (250, "DATA"), (354, "."), (250, "QUIT") })
        {
            await client.GetStream().WriteAsync(System.Text.Encoding.ASCII.GetBytes($"{reply} ok\r\n"));
            while ((await reader.ReadLineAsync()).Split(' ')[0] != next)
            {
                // The mail's own lines need no reply.
            }
        }

        await attempt.CancelAsync();
        await delivery.WaitAsync(TimeSpan.FromSeconds(30));
    }

    [Fact]
    public async Task Telegram_gets_plain_text_follows_a_moved_group_and_its_errors_hide_the_token()
    {
        await using var telegram = new TelegramStandIn();
        telegram.Refusal = request => (string)request["chat_id"] == "-1"
            ? $$"""{"ok":false,"error_code":429,"description":"{{TelegramStandIn.Token}}","""
                + "\"parameters\":{\"retry_after\":7,\"migrate_to_chat_id\":-1002}}"
            : null;
        var channel = new TelegramChannel(_http, new TelegramBot(telegram.Url, TelegramStandIn.Token), "-1", Office);
        var refusal = await Assert.ThrowsAsync<DeliveryException>(() => channel.DeliverAsync(WordingTests.HostileMessage, default));
        await channel.DeliverAsync(WordingTests.HostileMessage, default);
        var sent = telegram.Accepted.Single();

        Assert.Equal((TimeSpan.FromSeconds(7), "Telegram answered 429: …"), (refusal.RetryAfter, refusal.Message));
        Assert.Equal(("-1002", null), ((string)sent["chat_id"], sent["parse_mode"]));
        Assert.Contains(WordingTests.Markup, (string)sent["text"]);
    }
}
