namespace Aftershock.Ingest.Sources;

internal enum PollOutcome
{
    /// <summary>The source's state stays as it is, as when the job had nothing to ask the server.</summary>
    Idle,
    Done,

    /// <summary>The job should run again at once.</summary>
    MoreToDo,
}
