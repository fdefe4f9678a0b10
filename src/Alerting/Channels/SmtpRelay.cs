using System.Security.Cryptography.X509Certificates;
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

    /// <summary>The root certificates that the server's certificate must chain to, in place of the system's.</summary>
    internal X509Certificate2Collection? TrustedRoots { get; init; }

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
        using var client = new SmtpClient();
        await ConnectAsync(client, cancellation);
        if (Username is not null)
        {
            await AuthenticateAsync(client, Username, cancellation);
        }

        await client.SendAsync(mail, cancellation);

        // The mail is accepted. MailKit ignores whatever goes wrong with QUIT, being cancelled included.
        await client.DisconnectAsync(quit: true, cancellation);
    }

    private async Task ConnectAsync(SmtpClient client, CancellationToken cancellation)
    {
        var options = security switch
        {
            SmtpSecurity.Starttls => SecureSocketOptions.StartTls,
            SmtpSecurity.Tls => SecureSocketOptions.SslOnConnect,
            _ => SecureSocketOptions.None,
        };
        string? fault = null;

        // The callback checks revocation itself, with a time limit.
        client.CheckCertificateRevocation = false;
        client.ServerCertificateValidationCallback = (_, certificate, chain, errors) =>
        {
            fault = ServerCertificateValidator.FindFault(certificate, chain, errors, TrustedRoots);
            return fault is null;
        };
        try
        {
            await client.ConnectAsync(host, port, options, cancellation);
        }
        catch (SslHandshakeException error) when (fault is not null)
        {
            throw new IOException($"the certificate of the mail server {host} is refused: {fault}", error);
        }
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
