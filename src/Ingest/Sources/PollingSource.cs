using System.Runtime.ExceptionServices;
using Aftershock.Ingest.Reports;
using Microsoft.Extensions.Hosting;

namespace Aftershock.Ingest.Sources;

/// <summary>
/// An HTTP source. Each of its jobs, such as reading new events or downloading history, has a polling loop of its own, so one that fails
/// or stalls delays no other. The source is failing while any of its jobs is.
/// </summary>
public abstract class PollingSource : BackgroundService
{
    private readonly string _agency;
    private readonly TimeSpan _interval;
    private readonly List<PollingJob> _jobs = [];
    private readonly Lock _statusLock = new();

    private protected PollingSource(string agency, TimeSpan interval, IReportSink sink, SourceHealth health, TimeProvider clock)
    {
        _agency = agency;
        _interval = interval;
        Sink = sink;
        Health = health;
        Clock = clock;
        _jobs.Add(new PollingJob(null, PollLatestAsync) { IsLive = true });
        health.MarkStarting();
    }

    private protected IReportSink Sink { get; }

    private protected SourceHealth Health { get; }

    private protected TimeProvider Clock { get; }

    /// <summary>The share of the history that is downloaded, or null if none is missing.</summary>
    private protected virtual double? HistoryProgress => null;

    /// <summary>Runs each job in turn until it has no more to do. Failures are recorded in the status, and the first is thrown.</summary>
    /// <returns>When the next poll is due.</returns>
    internal async Task<DateTimeOffset> StepAsync(CancellationToken cancellation)
    {
        var nextPollAt = Clock.GetUtcNow() + _interval;
        var firstFailure = default(ExceptionDispatchInfo);
        foreach (var job in _jobs)
        {
            try
            {
                while (await RunAsync(job, cancellation) == PollOutcome.MoreToDo)
                {
                }
            }
            catch (Exception error) when (!cancellation.IsCancellationRequested)
            {
                firstFailure ??= ExceptionDispatchInfo.Capture(error);
            }
        }

        firstFailure?.Throw();
        return nextPollAt;
    }

    protected override Task ExecuteAsync(CancellationToken stoppingToken)
    {
        // The other jobs build on what the live ones store, and must not compete with them at a start.
        var liveJobsTried = Task.WhenAll(_jobs.Where(job => job.IsLive).Select(job => job.FirstAttempt.Task));
        return Task.WhenAll(_jobs.Select(async job =>
        {
            await (job.IsLive ? Task.CompletedTask : liveJobsTried).WaitAsync(stoppingToken);
            var loop = new PollingLoop(_interval, Clock, token => RunAsync(job, token)) { UsesCircuitBreaker = !job.IsLive };
            await loop.RunAsync(stoppingToken);
        }));
    }

    /// <summary>
    /// Fetches the newest events, and marks the source as working if it was answered. <paramref name="next"/> is when the next poll is due.
    /// </summary>
    /// <returns>Whether the next poll should follow at once.</returns>
    private protected abstract Task<bool> PollAsync(DateTimeOffset next, CancellationToken cancellation);

    /// <summary>For a constructor to call. When several jobs fail, the status shows the one that was added first.</summary>
    private protected void AddJob(PollingJob job) => _jobs.Add(job);

    /// <summary>For <see cref="PollAsync"/> to call in a source that has other jobs, whose failures must stay in the status.</summary>
    private protected void MarkPollAnswered()
    {
        _jobs[0].Failure = null;
        MarkWorkingUnlessFailing();
    }

    /// <summary>Updates the status, with the progress of the history.</summary>
    private protected void MarkWorkingUnlessFailing()
    {
        lock (_statusLock)
        {
            if (_jobs.TrueForAll(job => job.Failure is null))
            {
                Health.MarkWorking(HistoryProgress);
            }
        }
    }

    /// <summary>Stores in small parts, so that a live report never waits long behind the history. The coverage is stored last.</summary>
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

    private async Task<PollOutcome> PollLatestAsync(CancellationToken cancellation) =>
        await PollAsync(Clock.GetUtcNow() + _interval, cancellation) ? PollOutcome.MoreToDo : PollOutcome.Idle;

    private async Task<PollOutcome> RunAsync(PollingJob job, CancellationToken cancellation)
    {
        try
        {
            var outcome = await job.Run(cancellation);
            job.Failure = null;
            if (outcome != PollOutcome.Idle)
            {
                MarkWorkingUnlessFailing();
            }

            return outcome;
        }
        catch (Exception error) when (!cancellation.IsCancellationRequested)
        {
            if (error is MalformedReplyException reply)
            {
                await RejectAsync(reply, cancellation);
            }

            RecordFailure(job, error);
            throw;
        }
        finally
        {
            job.FirstAttempt.TrySetResult();
        }
    }

    private void RecordFailure(PollingJob job, Exception error)
    {
        lock (_statusLock)
        {
            job.Failure = error;

            // Two jobs that fail in turn would otherwise change the status, and add to the log, at every poll.
            var (activity, shown) = _jobs.Select(x => (x.Activity, x.Failure)).First(x => x.Failure is not null);
            Health.RecordFailure(activity is null ? shown!.Message : $"{shown!.Message} (while {activity})", shown);
        }
    }

    private Task RejectAsync(MalformedReplyException reply, CancellationToken cancellation)
    {
        var cause = new Skipped($"{_agency} reply", reply.Reason);
        Health.RecordRejection(cause, reply);
        return Sink.TryStoreRejectionsAsync([Rejection.Create(Clock.GetUtcNow(), Health.Status.Name, cause, reply.Body)], cancellation);
    }
}
