using Aftershock.Ingest.Reports;

namespace Aftershock.Ingest.Sources;

/// <summary>Stores the reports that sources receive.</summary>
public interface IReportSink
{
    /// <summary>The coverage stored so far, of every source.</summary>
    IReadOnlyList<Coverage> Coverage { get; }

    /// <summary>Completes once the batch is on disk, and throws if it is not.</summary>
    Task StoreAsync(ReportBatch batch, CancellationToken cancellation);

    /// <summary>Stores several batches in order. A store may write them in one transaction.</summary>
    async Task StoreAllAsync(IReadOnlyList<ReportBatch> batches, CancellationToken cancellation)
    {
        foreach (var batch in batches)
        {
            await StoreAsync(batch, cancellation);
        }
    }
}
