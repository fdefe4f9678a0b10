using System.Net;
using Aftershock.Alerting.Messages;
using Aftershock.Alerting.Wording;
using Aftershock.Models;
using MailKit.Net.Smtp;
using MailKit.Security;
using MimeKit;

namespace Aftershock.Alerting.Channels;

public enum SmtpSecurity
{
    /// <summary>A plain connection that must be upgraded before anything is sent.</summary>
    Starttls,
    Tls,
    None,
}

/// <summary>The server that mail goes out by. It is a class, so that no record prints its password.</summary>
public sealed class SmtpRelay(string host, int port, SmtpSecurity security, string from)
{
    public string Host => host;

    public string? Username { get; init; }

    public string? Password { private get; init; }

    internal MailboxAddress From => MailboxAddress.Parse(from);

    /// <exception cref="InvalidInputException">The text is not one e-mail address.</exception>
    public static string CheckAddress(string text) =>
        MailboxAddress.TryParse(text, out var mailbox)
            && mailbox.Address.Contains('@', StringComparison.Ordinal)
            && !text.Any(char.IsControl)
            ? text
            : throw new InvalidInputException($"'{text}' is not an e-mail address");

    internal async Task SendAsync(MimeMessage mail, CancellationToken cancellation)
    {
        var options = security switch
        {
            SmtpSecurity.Starttls => SecureSocketOptions.StartTls,
            SmtpSecurity.Tls => SecureSocketOptions.SslOnConnect,
            _ => SecureSocketOptions.None,
        };
        using var client = new SmtpClient();
        await client.ConnectAsync(host, port, options, cancellation);
        if (Username is not null)
        {
            await AuthenticateAsync(client, Username, cancellation);
        }

        await client.SendAsync(mail, cancellation);

        // The mail is accepted. MailKit ignores whatever goes wrong with QUIT, being cancelled included.
        await client.DisconnectAsync(quit: true, cancellation);
    }

    /// <summary>MailKit's exceptions quote the server, which may repeat the credentials, so none is kept as an inner exception.</summary>
    private async Task AuthenticateAsync(SmtpClient client, string username, CancellationToken cancellation)
    {
        try
        {
            await client.AuthenticateAsync(username, Password ?? "", cancellation);
        }
        catch (AuthenticationException)
        {
            throw new IOException("the mail server refused the user name or password");
        }
        catch (Exception error) when (error is SmtpProtocolException or SmtpCommandException)
        {
            throw new IOException("the mail server broke off while it checked the user name and password");
        }
    }
}

/// <summary>Mails one address, as text and as a page with the map that <paramref name="drawMap"/> gives as a PNG.</summary>
public sealed class EmailChannel(SmtpRelay relay, string address, Reader reader, Func<IMessage, byte[]?> drawMap) : IChannel
{
    public string Destination { get; } = reader.Destination("email", address);

    public TimeSpan LongestRetryDelay => TimeSpan.FromMinutes(1);

    public bool SkipsSuperseded => true;

    public Task DeliverAsync(AlertMessage message, CancellationToken cancellation) => DeliverAsync(new Dispatch(message), cancellation);

    public async Task DeliverAsync(Dispatch dispatch, CancellationToken cancellation)
    {
        var message = dispatch.Message;
        var text = reader.Write(dispatch.Message);
        var to = MailboxAddress.Parse(address);
        var body = new BodyBuilder { TextBody = text.Body };
        var map = drawMap(message) is { } png ? body.LinkedResources.Add("map.png", png, new ContentType("image", "png")) : null;
        map?.ContentId = $"map.{Reader.Digest(message.Id)}@aftershock";
        body.HtmlBody = Page(text, map?.ContentId);

        // The same Message-ID on a repeat lets the recipient's mailbox drop it.
        using var mail = new MimeMessage([relay.From], [to], text.Headline, body.ToMessageBody())
        {
            MessageId = $"{message.Id}.{Reader.Digest(Destination)}@aftershock.invalid",
            Date = message.Exercise ? DateTimeOffset.UtcNow : message.IssuedAt,
        };
        mail.Headers.Add("X-Aftershock-Id", message.Id);
        mail.Headers.Add("Auto-Submitted", "auto-generated");
        try
        {
            await relay.SendAsync(mail, cancellation);
        }
        catch (SmtpCommandException error)
        {
            var reason = error.Message.Replace(to.Address, "the recipient", StringComparison.OrdinalIgnoreCase).ReplaceLineEndings(" ");
            throw new IOException($"the mail server answered {(int)error.StatusCode}: {reason}");
        }
        catch (Exception error) when (error.Reveals(to.Address))
        {
            throw new IOException(error.Message.Replace(to.Address, "the recipient", StringComparison.OrdinalIgnoreCase));
        }
    }

    private static string Page(MessageText text, string? mapId) =>
        $"""
        <!DOCTYPE html><html><head><meta name="viewport" content="width=device-width"></head>
        <body style="font:16px/1.45 sans-serif;max-width:640px;color:#17232f">
        <h2 style="font-size:20px">{WebUtility.HtmlEncode(text.Headline)}</h2>
        {Paragraph(text.Description, "")}
        {(mapId is null ? "" : $"""<img src="cid:{mapId}" alt="Map" style="width:100%;height:auto">""")}
        {Paragraph(text.Instruction, "")}
        {Paragraph(text.Footer, "font-size:14px;color:#4a5a6a")}
        </body></html>
        """;

    private static string Paragraph(string text, string style) =>
        $"""<p style="{style}">{WebUtility.HtmlEncode(text).Replace("\n", "<br>", StringComparison.Ordinal)}</p>""";
}
