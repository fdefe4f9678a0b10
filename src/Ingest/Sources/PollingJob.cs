namespace Aftershock.Ingest.Sources;

/// <summary>One of the things that a source does at each poll. An error names its activity, such as "downloading the history".</summary>
internal sealed class PollingJob(string? activity, Func<CancellationToken, Task<PollOutcome>> run)
{
    public string? Activity => activity;

    public Func<CancellationToken, Task<PollOutcome>> Run => run;

    /// <summary>Whether it reads new events.</summary>
    public bool IsLive { get; init; }

    /// <summary>Why its last run failed.</summary>
    public Exception? Failure { get; set; }

    public TaskCompletionSource FirstAttempt { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);
}
