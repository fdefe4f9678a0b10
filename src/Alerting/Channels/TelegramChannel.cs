using System.Net.Http.Json;
using System.Text.Json;
using System.Text.Json.Nodes;
using Aftershock.Alerting.Messages;

namespace Aftershock.Alerting.Channels;

/// <summary>Sends to one chat as plain text, in which no markup means anything.</summary>
public sealed class TelegramChannel(HttpClient http, TelegramBot bot, string chatId, Reader reader) : IChannel
{
    private const int MaxCharacters = 4096;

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
        throw new DeliveryException(
            $"Telegram answered {(int)response.StatusCode}: {description[..Math.Min(description.Length, 200)]}",
            reply?.Parameters?.RetryAfter is { } seconds ? TimeSpan.FromSeconds(Math.Max(0, seconds)) : null);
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
