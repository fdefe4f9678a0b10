using Aftershock.Ingest.Reports;

namespace Aftershock.Ingest.Sources;

internal static class ReportSinkExtensions
{
    /// <summary>Stores rejections, and ignores a failure of the store.</summary>
    public static async Task TryStoreRejectionsAsync(
        this IReportSink sink, IReadOnlyList<Rejection> rejections, CancellationToken cancellation)
    {
        if (rejections.Count == 0)
        {
            return;
        }

        try
        {
            await sink.StoreAsync(new ReportBatch { Rejections = rejections }, cancellation);
        }
        catch (Exception) when (!cancellation.IsCancellationRequested)
        {
            // The rejections are in the log too, and the next report will show the store's fault.
        }
    }
}
