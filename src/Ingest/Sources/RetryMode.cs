namespace Aftershock.Ingest.Sources;

/// <summary>Whether a request is sent again after a timeout or a 504. Other transient faults are always retried.</summary>
internal enum RetryMode
{
    Always,

    /// <summary>The caller has something better to try, such as a shorter period.</summary>
    NotAfterTimeout,

    /// <summary>The same, for a server that has been slow: it gets three times as long.</summary>
    NotAfterLongTimeout,
}
