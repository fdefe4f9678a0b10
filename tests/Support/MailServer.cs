using System.Buffers;
using System.Collections.Concurrent;
using System.Net;
using System.Security.Cryptography.X509Certificates;
using MimeKit;
using SmtpServer;
using SmtpServer.ComponentModel;
using SmtpServer.Protocol;
using SmtpServer.Storage;

namespace Aftershock.Support;

/// <summary>A real SMTP server on a free loopback port.</summary>
public sealed class MailServer : IDisposable
{
    private readonly CancellationTokenSource _stop = new();

    /// <summary>With a certificate, it offers STARTTLS.</summary>
    public MailServer(X509Certificate2 certificate = null)
    {
        var options = new SmtpServerOptionsBuilder()
            .ServerName("localhost")
            .Endpoint(endpoint =>
            {
                endpoint.Endpoint(new IPEndPoint(IPAddress.Loopback, Port));
                if (certificate is not null)
                {
                    endpoint.Certificate(certificate);
                }
            })
            .Build();
        var services = new ServiceProvider();
        services.Add(new Store(this));
        _ = new SmtpServer.SmtpServer(options, services).StartAsync(_stop.Token);
    }

    public int Port { get; } = LoopbackServer.FreePort();

    public ConcurrentQueue<MimeMessage> Accepted { get; } = new();

    public Func<bool> Fails { get; set; } = () => false;

    /// <summary>The answer to a mail's content while it <see cref="Fails"/>.</summary>
    public (int Code, string Text) Refusal { get; set; } = (451, "try later");

    public void Dispose()
    {
        _stop.Cancel();
        _stop.Dispose();
    }

    private sealed class Store(MailServer server) : MessageStore
    {
        public override async Task<SmtpResponse> SaveAsync(
            ISessionContext context, IMessageTransaction transaction, ReadOnlySequence<byte> buffer, CancellationToken cancellationToken)
        {
            if (server.Fails())
            {
                return new SmtpResponse((SmtpReplyCode)server.Refusal.Code, server.Refusal.Text);
            }

            server.Accepted.Enqueue(await MimeMessage.LoadAsync(new MemoryStream(buffer.ToArray()), cancellationToken));
            return SmtpResponse.Ok;
        }
    }
}
