using System.Net;
using Aftershock.Alerting.Messages;
using Aftershock.Alerting.Wording;
using MailKit.Net.Smtp;
using MimeKit;

namespace Aftershock.Alerting.Channels;

/// <summary>Sends e-mail to one address, as text and as HTML with the map that <paramref name="drawMap"/> gives as a PNG.</summary>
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
            var answer = error.Message.Replace(to.Address, "the recipient", StringComparison.OrdinalIgnoreCase).ReplaceLineEndings(" ");
            var reason = $"the mail server answered {(int)error.StatusCode}: {answer}";
            if (RefusesOnlyThisMessage(error))
            {
                throw new MessageRefusedException(reason);
            }

            throw new IOException(reason);
        }
        catch (Exception error) when (error.Reveals(to.Address))
        {
            throw new IOException(error.Message.Replace(to.Address, "the recipient", StringComparison.OrdinalIgnoreCase));
        }
    }

    /// <summary>Whether the server has refused the content or the size for good. A refused address would meet every message.</summary>
    private static bool RefusesOnlyThisMessage(SmtpCommandException error)
    {
        // Some servers check the addresses and the mailbox only after the content, and then say so by these codes of RFC 3463.
        string[] addressCodes = ["5.1.", "5.2.1 ", "5.2.2 "];
        if ((int)error.StatusCode < 500 || addressCodes.Any(code => error.Message.StartsWith(code, StringComparison.Ordinal)))
        {
            return false;
        }

        // The size is announced together with the sender.
        return error.ErrorCode == SmtpErrorCode.MessageNotAccepted
            || error is { ErrorCode: SmtpErrorCode.SenderNotAccepted, StatusCode: SmtpStatusCode.ExceededStorageAllocation };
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
