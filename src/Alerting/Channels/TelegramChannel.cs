using System.Net;
using System.Net.Http.Json;
using System.Text.Json;
using System.Text.Json.Nodes;
using Aftershock.Alerting.Messages;

namespace Aftershock.Alerting.Channels;

/// <summary>Sends to one chat as plain text, in which no markup means anything.</summary>
public sealed class TelegramChannel(HttpClient http, TelegramBot bot, string chatId, Reader reader) : IChannel
{
    private const int MaxCharacters = 4096;

    // Telegram answers 400 for a wrong chat as for a wrong text, so only the description tells them apart.
    private static readonly string[] WordsAboutTheChat = ["chat", "peer", "user", "rights", "channel", "topic", "thread", "bot"];

    private string _chatId = chatId;

    public string Destination { get; } = reader.Destination("telegram", chatId);

    public TimeSpan LongestRetryDelay => TimeSpan.FromMinutes(1);

    public bool SkipsSuperseded => true;

    public Task DeliverAsync(AlertMessage message, CancellationToken cancellation) => DeliverAsync(new Dispatch(message), cancellation);

    public async Task DeliverAsync(Dispatch dispatch, CancellationToken cancellation)
    {
        try
        {
            await SendAsync(reader.Write(dispatch.Message).ToString(), cancellation);
        }
        catch (Exception error) when (error is not DeliveryException && bot.IsRevealedBy(error))
        {
            throw new HttpRequestException(bot.Redact(error.Message));
        }
    }

    private static bool RefusesOnlyThisMessage(HttpStatusCode status, Reply? reply)
    {
        if (status == HttpStatusCode.BadRequest && reply is { Description: { } description, Parameters: null })
        {
            return !WordsAboutTheChat.Any(word => description.Contains(word, StringComparison.OrdinalIgnoreCase));
        }

        return status == HttpStatusCode.RequestEntityTooLarge;
    }

    private async Task SendAsync(string text, CancellationToken cancellation)
    {
        var payload = new JsonObject
        {
            ["chat_id"] = _chatId,
            ["text"] = text.Length > MaxCharacters ? $"{text[..(MaxCharacters - 1)]}…" : text,
            ["link_preview_options"] = new JsonObject { ["is_disabled"] = true },
        };

        // The content has a known length, since not every proxy takes a chunked request.
        using var content = new StringContent(payload.ToJsonString(), System.Text.Encoding.UTF8, "application/json");
        using var response = await http.PostAsync(bot.SendMessage, content, cancellation);
        var reply = await ReadAsync(response, cancellation);
        if (response.IsSuccessStatusCode && reply is { Ok: true })
        {
            return;
        }

        // A group that grows gets a new id, and the next attempt goes there.
        if (reply?.Parameters?.MigrateToChatId is { } newChatId)
        {
            _chatId = FormattableString.Invariant($"{newChatId}");
        }

        var description = bot.Redact(reply?.Description ?? "no reason given").ReplaceLineEndings(" ");
        var reason = $"Telegram answered {(int)response.StatusCode}: {description[..Math.Min(description.Length, 200)]}";
        if (RefusesOnlyThisMessage(response.StatusCode, reply))
        {
            throw new MessageRefusedException(reason);
        }

        throw new DeliveryException(
            reason, reply?.Parameters?.RetryAfter is { } seconds ? TimeSpan.FromSeconds(Math.Max(0, seconds)) : null);
    }

    private static async Task<Reply?> ReadAsync(HttpResponseMessage response, CancellationToken cancellation)
    {
        try
        {
            return await response.Content.ReadFromJsonAsync<Reply>(Reply.Options, cancellation);
        }
        catch (JsonException)
        {
            return null;
        }
    }

    private sealed record Reply(bool Ok, string? Description, ReplyParameters? Parameters)
    {
        public static readonly JsonSerializerOptions Options = new() { PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower };
    }

    private sealed record ReplyParameters(int? RetryAfter, long? MigrateToChatId);
}
