using System.Globalization;
using System.Net;
using System.Text;
using Aftershock.Alerting.Messages;

namespace Aftershock.Alerting.Channels;

/// <summary>
/// Posts each message as JSON, to the Standard Webhooks specification. Only a 2xx answer counts as delivered; the client must not
/// follow redirects.
/// </summary>
public sealed class WebhookChannel(HttpClient http, Uri url) : IChannel
{
    /// <summary>More than one while a key is being replaced; with none, messages go unsigned.</summary>
    public IReadOnlyList<WebhookSecret> Secrets { get; init; } = [];

    public Reader? Reader { get; init; }

    public TimeProvider Clock { get; init; } = TimeProvider.System;

    // A webhook's path is often its password, so only a digest of it is shown.
    public string Destination =>
        Reader?.Destination("webhook", url.AbsoluteUri) ?? $"webhook:{url.Authority}:{Reader.Digest(url.AbsoluteUri)}";

    public TimeSpan LongestRetryDelay => TimeSpan.FromMinutes(1);

    public Task DeliverAsync(AlertMessage message, CancellationToken cancellation) => DeliverAsync(new Dispatch(message), cancellation);

    public async Task DeliverAsync(Dispatch dispatch, CancellationToken cancellation)
    {
        // Receivers refuse an old timestamp, so each attempt is signed afresh.
        var id = dispatch.Message.Id;
        var body = dispatch.ToJson(Reader?.Write(dispatch.Message));
        var now = Clock.GetUtcNow();
        using var request = new HttpRequestMessage(HttpMethod.Post, url);
        request.Content = new StringContent(body, Encoding.UTF8, "application/json");
        request.Headers.Add("webhook-id", id);
        request.Headers.Add("webhook-timestamp", now.ToUnixTimeSeconds().ToString(CultureInfo.InvariantCulture));
        if (Secrets.Count > 0)
        {
            var signatures = Secrets.Select(secret => secret.Sign(id, now.ToUnixTimeSeconds(), body));
            request.Headers.Add("webhook-signature", string.Join(' ', signatures));
        }

        using var response = await SendAsync(request, cancellation);
        if (response.StatusCode == HttpStatusCode.Gone)
        {
            throw new DeliveryException(
                "the webhook answered 410, so it is left alone until the settings are loaded again", Timeout.InfiniteTimeSpan);
        }

        if (!response.IsSuccessStatusCode)
        {
            var reason = $"the webhook answered {(int)response.StatusCode}";
            if (RefusesOnlyThisMessage(response.StatusCode))
            {
                throw new MessageRefusedException(reason, status: response.StatusCode);
            }

            throw (response.Headers.RetryAfter?.Delta ?? (response.Headers.RetryAfter?.Date - now)) is { } wait
                ? new DeliveryException(reason, wait < TimeSpan.Zero ? TimeSpan.Zero : wait)
                : new HttpRequestException(reason, null, response.StatusCode);
        }
    }

    /// <summary>Other refusals, such as 401 and 404, would meet every message, so these wait until the cause is mended.</summary>
    private static bool RefusesOnlyThisMessage(HttpStatusCode status) => status
        is HttpStatusCode.BadRequest or HttpStatusCode.Conflict or HttpStatusCode.RequestEntityTooLarge
        or HttpStatusCode.UnprocessableEntity;

    private async Task<HttpResponseMessage> SendAsync(HttpRequestMessage request, CancellationToken cancellation)
    {
        try
        {
            return await http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, cancellation);
        }
        catch (Exception error) when (url.PathAndQuery != "/" && error.Reveals(url.PathAndQuery))
        {
            throw new HttpRequestException(error.Message.Replace(url.PathAndQuery, "/…", StringComparison.OrdinalIgnoreCase));
        }
    }
}
