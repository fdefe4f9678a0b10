using Aftershock.Models;
using MailKit.Net.Smtp;
using MailKit.Security;
using MimeKit;

namespace Aftershock.Alerting.Channels;

/// <summary>The SMTP server for outgoing mail. It is a class, so that no record prints its password.</summary>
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
