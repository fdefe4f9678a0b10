using System.Net;
using System.Text;
using Aftershock.Ingest.Formats;
using Aftershock.Models;
using Polly;
using Polly.Retry;

namespace Aftershock.Ingest.Sources;

/// <summary>A source answered with a status other than success.</summary>
internal sealed class FeedException(string agency, HttpStatusCode status, string body, TimeSpan? retryAfter)
    : Exception($"{agency} answered {(int)status}: {Excerpt.From(body, 160)}")
{
    public HttpStatusCode Status => status;

    public TimeSpan? RetryAfter => retryAfter;

    public bool IsTooManyEvents => status == HttpStatusCode.RequestEntityTooLarge
        || (status == HttpStatusCode.BadRequest && body.Contains("limit", StringComparison.OrdinalIgnoreCase));
}

/// <summary>A source answered with success, but not with a catalogue.</summary>
internal sealed class MalformedReplyException(string reason, byte[] body) : Exception($"malformed reply: {reason}")
{
    public string Reason => reason;

    public ReadOnlySpan<byte> Body => body;
}

/// <summary>Asks a source over HTTP, and twice more after a passing fault or a stall.</summary>
internal sealed class FeedClient(string agency, HttpClient http, TimeProvider clock)
{
    private readonly ResiliencePipeline _resilience = new ResiliencePipelineBuilder { TimeProvider = clock }
        .AddRetry(new RetryStrategyOptions
        {
            MaxRetryAttempts = 2,
            Delay = TimeSpan.FromSeconds(1),
            BackoffType = DelayBackoffType.Exponential,
            UseJitter = true,

            // A reply that says when to come back is obeyed by the polling loop instead.
            ShouldHandle = new PredicateBuilder()
                .Handle<HttpRequestException>()
                .Handle<IOException>()
                .Handle<TimeoutException>()
                .Handle<FeedException>(error => error is { Status: >= HttpStatusCode.InternalServerError, RetryAfter: null }),
        })
        .Build();

    /// <summary>How long a poll may take at first. A stalled one is better asked again than waited for.</summary>
    public static TimeSpan PatienceFor(TimeSpan pollInterval) => TimeSpan.FromSeconds(Math.Clamp(5 * pollInterval.TotalSeconds, 3, 30));

    /// <summary>The reply as <paramref name="read"/> understands it; a 204 has no bytes. Each retry waits three times as long.</summary>
    public async Task<T> GetAsync<T>(Uri url, TimeSpan patience, Func<byte[], T> read, CancellationToken cancellation)
    {
        var attempt = 0;
        var body = await _resilience.ExecuteAsync(token => AskAsync(url, patience * Math.Pow(3, attempt++), token), cancellation);
        try
        {
            return read(body);
        }
        catch (Exception error) when (error is InvalidInputException or InvalidDataException)
        {
            throw new MalformedReplyException(error.Message, body);
        }
    }

    private async ValueTask<byte[]> AskAsync(Uri url, TimeSpan patience, CancellationToken cancellation)
    {
        using var deadline = new CancellationTokenSource(patience, clock);
        using var either = CancellationTokenSource.CreateLinkedTokenSource(deadline.Token, cancellation);
        try
        {
            using var response = await http.GetAsync(url, either.Token);
            var body = await response.Content.ReadAsByteArrayAsync(either.Token);
            if (!response.IsSuccessStatusCode)
            {
                var retryAfter = response.Headers.RetryAfter;
                var text = Encoding.UTF8.GetString(body.AsSpan(0, Math.Min(body.Length, 400)));
                throw new FeedException(agency, response.StatusCode, text, retryAfter?.Delta ?? (retryAfter?.Date - clock.GetUtcNow()));
            }

            return body.Length > 0 || response.StatusCode == HttpStatusCode.NoContent
                ? body
                : throw new MalformedReplyException("it is empty", body);
        }
        catch (OperationCanceledException error) when (!cancellation.IsCancellationRequested)
        {
            throw new TimeoutException($"{agency} did not answer within {patience.TotalSeconds:0} s", error);
        }
    }
}
