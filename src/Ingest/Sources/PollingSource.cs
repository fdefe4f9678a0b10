using System.Net;
using Aftershock.Ingest.Reports;
using Microsoft.Extensions.Hosting;

namespace Aftershock.Ingest.Sources;

/// <summary>The loop of one polled source. Each has its own, so one that fails or stalls delays no other.</summary>
public abstract class PollingSource : BackgroundService
{
    private static readonly TimeSpan LongestPause = TimeSpan.FromHours(1);

    private readonly string _agency;
    private readonly TimeSpan _interval;
    private int _refusals;

    private protected PollingSource(string agency, TimeSpan interval, IReportSink sink, SourceHealth health, TimeProvider clock)
    {
        _agency = agency;
        _interval = interval;
        Sink = sink;
        Health = health;
        Clock = clock;
        health.MarkStarting();
    }

    private protected IReportSink Sink { get; }

    private protected SourceHealth Health { get; }

    private protected TimeProvider Clock { get; }

    /// <summary>Polls once.</summary>
    /// <returns>When to do so again.</returns>
    internal async Task<DateTimeOffset> StepAsync(CancellationToken cancellation)
    {
        var next = Clock.GetUtcNow() + _interval;
        try
        {
            var hasMore = await PollAsync(next, cancellation);
            _refusals = 0;
            return hasMore ? Clock.GetUtcNow() : next;
        }
        catch (Exception error) when (!cancellation.IsCancellationRequested)
        {
            if (error is MalformedReplyException reply)
            {
                var cause = new Skipped($"{_agency} reply", reply.Reason);
                Health.RecordRejection(cause);
                await Sink.TryStoreRejectionsAsync([Rejection.Create(Clock.GetUtcNow(), Health.Status.Name, cause, reply.Body)], cancellation);
            }

            Health.RecordFailure(error.Message);
            return new[] { next, Clock.GetUtcNow() + PauseAfter(error) }.Max();
        }
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        while (!stoppingToken.IsCancellationRequested)
        {
            var pause = await StepAsync(stoppingToken) - Clock.GetUtcNow();

            // The upper limit keeps a clock that was set back from stopping the polls.
            await Task.Delay(
                TimeSpan.FromTicks(Math.Clamp(pause.Ticks, 0, Math.Max(LongestPause.Ticks, _interval.Ticks))), Clock, stoppingToken);
        }
    }

    /// <summary>Asks what is new, and may go on with history until <paramref name="next"/>.</summary>
    /// <returns>Whether history is still missing, so that the next poll should follow at once.</returns>
    private protected abstract Task<bool> PollAsync(DateTimeOffset next, CancellationToken cancellation);

    /// <summary>In small parts, so that a live report never waits long behind the history. The coverage goes last.</summary>
    private protected async Task StoreAsync(ReportBatch batch, CancellationToken cancellation)
    {
        const int ReportsPerPart = 500;
        foreach (var part in batch.Reports.Chunk(ReportsPerPart))
        {
            await Sink.StoreAsync(batch with { Reports = part, Withdrawals = [], Coverage = null }, cancellation);
        }

        var rejections = batch.Skipped.Take(100).Select(cause => Rejection.Create(Clock.GetUtcNow(), Health.Status.Name, cause, []));
        if (batch.Coverage is not null || batch.Withdrawals.Count + batch.Skipped.Count > 0)
        {
            await Sink.StoreAsync(batch with { Reports = [], Rejections = [.. rejections] }, cancellation);
        }

        Health.RecordStored(batch);
    }

    /// <summary>As long as the server asks. If it only says to slow down, twice as long each time, up to eight polls.</summary>
    private TimeSpan PauseAfter(Exception error)
    {
        var pause = error switch
        {
            FeedException { RetryAfter: { } asked } => asked,
            FeedException { Status: HttpStatusCode.TooManyRequests } => _interval * (1 << Math.Min(3, ++_refusals)),
            _ => TimeSpan.Zero,
        };
        return pause < LongestPause ? pause : LongestPause;
    }
}
