using System.Security.Cryptography;
using System.Text;
using Aftershock.Alerting.Messages;

namespace Aftershock.Alerting.Channels;

/// <summary>Posts each message as JSON. Only a 2xx answer counts as delivered; the client must not follow redirects.</summary>
public sealed class WebhookChannel(HttpClient http, Uri url) : IChannel
{
    // A webhook's path is often its password, so only a digest of it is shown.
    public string Destination { get; } =
        $"webhook:{url.Authority}:{Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(url.AbsoluteUri)))[..8]}";

    public TimeSpan LongestRetryDelay => TimeSpan.FromMinutes(1);

    public async Task DeliverAsync(AlertMessage message, CancellationToken cancellation)
    {
        using var request = new HttpRequestMessage(HttpMethod.Post, url);
        request.Content = new StringContent(message.ToJson(), Encoding.UTF8, "application/json");
        request.Headers.Add("webhook-id", message.Id);
        using var response = await http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, cancellation);
        if (!response.IsSuccessStatusCode)
        {
            throw new HttpRequestException($"the webhook answered {(int)response.StatusCode}", null, response.StatusCode);
        }
    }
}
