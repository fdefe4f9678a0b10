using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Aftershock.Alerting.Channels;
using Aftershock.Alerting.Messages;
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

    [Theory]
    [InlineData(400, true)]
    [InlineData(409, true)]
    [InlineData(413, true)]
    [InlineData(422, true)]
    [InlineData(401, false)]
    [InlineData(404, false)]
    [InlineData(429, false)]
    public async Task A_webhooks_status_tells_a_bad_message_from_a_bad_address(int status, bool isForGood)
    {
        await using var receiver = new WebhookStandIn { Status = status };
        await AssertRefusalAsync(new WebhookChannel(_http, receiver.Url), $"answered {status}", isForGood);
    }

    [Theory]
    [InlineData("message is too long", true)]
    [InlineData("chat not found", false)]
    [InlineData("not enough rights to send text messages", false)]
    public async Task So_does_telegrams_description(string description, bool isForGood)
    {
        await using var telegram = new TelegramStandIn();
        telegram.Refusal = _ => $$"""{"ok":false,"error_code":400,"description":"Bad Request: {{description}}"}""";
        var channel = new TelegramChannel(_http, new TelegramBot(telegram.Url, TelegramStandIn.Token), "-1", Office);
        await AssertRefusalAsync(channel, description, isForGood);
    }

    [Theory]
    [InlineData(552, "5.3.4 message too big", true)]
    [InlineData(554, "5.7.1 looks like spam", true)]
    [InlineData(550, "5.1.1 no such mailbox", false)]
    [InlineData(552, "5.2.2 mailbox full", false)]
    [InlineData(451, "try later", false)]
    public async Task So_does_a_mail_servers_answer(int code, string text, bool isForGood)
    {
        using var server = new MailServer { Fails = () => true, Refusal = (code, text) };
        var relay = new SmtpRelay("127.0.0.1", server.Port, SmtpSecurity.None, "m@example.org");
        await AssertRefusalAsync(new EmailChannel(relay, "duty@example.org", Office, _ => null), text, isForGood);
    }

    [Fact]
    public async Task A_message_for_a_forbidden_mqtt_topic_does_not_hold_up_those_for_other_topics()
    {
        var channel = new MqttChannel((_, _, _) => throw new UnauthorizedAccessException("forbidden"));
        var warning = new SystemMessage("system-1", "clock", SystemKind.Trouble, Synthetic.Start, "", Exercise: false);

        await AssertRefusalAsync(channel, "forbidden", isForGood: true);
        await Assert.ThrowsAsync<MessageRefusedException>(() => channel.DeliverAsync(new Dispatch(warning), default));
    }

    [Theory]
    [InlineData("127.0.0.1", true, "")]
    [InlineData("127.0.0.1", false, "smtp.caFile")]
    [InlineData("127.0.0.2", true, "another name")]
    public async Task Mail_goes_to_a_server_whose_own_authority_is_trusted_though_it_has_no_revocation_list(
        string certifiedAddress, bool isTrusted, string fault)
    {
        using ECDsa rootKey = ECDsa.Create(ECCurve.NamedCurves.nistP256), key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var now = DateTimeOffset.UtcNow;
        var rootRequest = new CertificateRequest("CN=Agency", rootKey, HashAlgorithmName.SHA256);
        rootRequest.CertificateExtensions.Add(X509BasicConstraintsExtension.CreateForCertificateAuthority());
        using var root = rootRequest.CreateSelfSigned(now.AddDays(-2), now.AddDays(2));
        var request = new CertificateRequest("CN=mail", key, HashAlgorithmName.SHA256);
        var names = new SubjectAlternativeNameBuilder();
        names.AddIpAddress(IPAddress.Parse(certifiedAddress));
        request.CertificateExtensions.Add(names.Build());
        using var issued = request.Create(root, now.AddDays(-1), now.AddDays(1), [1]);
        using var certificate = issued.CopyWithPrivateKey(key);
        using var server = new MailServer(certificate);
        var relay = new SmtpRelay("127.0.0.1", server.Port, SmtpSecurity.Starttls, "m@example.org")
        {
            TrustedRoots = isTrusted ? [root] : null,
        };
        var channel = new EmailChannel(relay, "duty@example.org", Office, _ => null);

        if (fault.Length == 0)
        {
            await channel.DeliverAsync(WordingTests.HostileMessage, default);
            Assert.Single(server.Accepted);
        }
        else
        {
            await AssertRefusalAsync(channel, fault, isForGood: false);
        }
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

    private static async Task AssertRefusalAsync(IChannel channel, string reason, bool isForGood)
    {
        var error = await Assert.ThrowsAnyAsync<Exception>(() => channel.DeliverAsync(WordingTests.HostileMessage, default));
        Assert.Contains(reason, error.Message);
        Assert.Equal(isForGood, error is MessageRefusedException);
    }
}
