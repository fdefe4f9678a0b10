using System.Net;
using System.Text;
using Aftershock.Models;
using Polly;
using Polly.Retry;
using Polly.Timeout;

namespace Aftershock.Ingest.Sources;

/// <summary>Sends GET requests to a source, each with a timeout and with two retries after a transient fault.</summary>
internal sealed class FeedClient(string agency, HttpClient http, TimeSpan pollInterval, TimeProvider clock)
{
    private static readonly ResiliencePropertyKey<int> RetryCount = new(nameof(RetryCount));
    private static readonly ResiliencePropertyKey<RetryMode> Mode = new(nameof(Mode));

    private readonly ResiliencePipeline _resilience = new ResiliencePipelineBuilder { TimeProvider = clock }
        .AddRetry(new RetryStrategyOptions
        {
            MaxRetryAttempts = 2,
            Delay = TimeSpan.FromSeconds(1),
            BackoffType = DelayBackoffType.Exponential,
            UseJitter = true,
            ShouldHandle = attempt => ValueTask.FromResult(
                ShouldRetry(attempt.Outcome.Exception, attempt.Context.Properties.GetValue(Mode, RetryMode.Always))),
            OnRetry = retry =>
            {
                retry.Context.Properties.Set(RetryCount, retry.AttemptNumber + 1);
                return default;
            },
        })
        .AddTimeout(new TimeoutStrategyOptions
        {
            TimeoutGenerator = attempt => ValueTask.FromResult(AttemptTimeout(pollInterval, attempt.Context.Properties)),
        })
        .Build();

    /// <summary>Returns the reply as <paramref name="read"/> parses it. The body of a 204 reply has no bytes.</summary>
    public Task<T> GetAsync<T>(Uri url, Func<byte[], T> read, CancellationToken cancellation) =>
        GetAsync(url, read, RetryMode.Always, cancellation);

    public async Task<T> GetAsync<T>(Uri url, Func<byte[], T> read, RetryMode mode, CancellationToken cancellation)
    {
        byte[] body;
        var context = ResilienceContextPool.Shared.Get(cancellation);
        context.Properties.Set(Mode, mode);
        try
        {
            body = await _resilience.ExecuteAsync(attempt => SendAsync(url, attempt.CancellationToken), context);
        }
        catch (TimeoutRejectedException error)
        {
            throw new TimeoutException($"{agency} did not answer within {error.Timeout.TotalSeconds:0} s", error);
        }
        catch (OperationCanceledException error) when (error.InnerException is TimeoutException)
        {
            throw new TimeoutException($"{agency} did not answer in time", error);
        }
        finally
        {
            ResilienceContextPool.Shared.Return(context);
        }

        try
        {
            return read(body);
        }
        catch (Exception error) when (error is InvalidInputException or InvalidDataException)
        {
            throw new MalformedReplyException(error.Message, body, error);
        }
    }

    // A reply with Retry-After is left to the polling loop. HttpClient reports a timeout of its own as a cancellation.
    private static bool ShouldRetry(Exception? error, RetryMode mode) => error switch
    {
        FeedException { RetryAfter: not null } => false,
        FeedException { Status: HttpStatusCode.GatewayTimeout } => mode == RetryMode.Always,
        TimeoutRejectedException or OperationCanceledException { InnerException: TimeoutException } => mode == RetryMode.Always,
        HttpRequestException or IOException or FeedException { Status: >= HttpStatusCode.InternalServerError } => true,
        _ => false,
    };

    /// <summary>The first timeout is short, because a stalled request is best sent again. It then triples, for a slow server.</summary>
    private static TimeSpan AttemptTimeout(TimeSpan pollInterval, ResilienceProperties request)
    {
        var leastTriplings = request.GetValue(Mode, RetryMode.Always) == RetryMode.NotAfterLongTimeout ? 1 : 0;
        var triplings = Math.Max(leastTriplings, request.GetValue(RetryCount, 0));
        return TimeSpan.FromSeconds(Math.Clamp(5 * pollInterval.TotalSeconds, 3, 30) * Math.Pow(3, triplings));
    }

    private async ValueTask<byte[]> SendAsync(Uri url, CancellationToken cancellation)
    {
        using var response = await http.GetAsync(url, cancellation);
        var body = await response.Content.ReadAsByteArrayAsync(cancellation);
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
}
