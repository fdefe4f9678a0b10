using Aftershock.Ingest.Reports;

namespace Aftershock.Ingest.Sources;

/// <summary>Where sources hand over what they hear.</summary>
public interface IReportSink
{
    /// <summary>Everything stored so far, by every source.</summary>
    IReadOnlyList<Coverage> Coverage { get; }

    /// <summary>Completes once the batch is on disk, and throws if it is not.</summary>
    Task StoreAsync(ReportBatch batch, CancellationToken cancellation);
}
