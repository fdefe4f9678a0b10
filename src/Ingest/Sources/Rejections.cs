using Aftershock.Ingest.Reports;

namespace Aftershock.Ingest.Sources;

internal static class ReportSinkExtensions
{
    /// <summary>
    /// A store that cannot keep a rejection is no reason to stop: the log has it too, and the next report will show the fault.
    /// </summary>
    public static async Task TryStoreRejectionsAsync(this IReportSink sink, IReadOnlyList<Rejection> rejections, CancellationToken cancellation)
    {
        try
        {
            await (rejections.Count > 0 ? sink.StoreAsync(new ReportBatch { Rejections = rejections }, cancellation) : Task.CompletedTask);
        }
        catch (Exception) when (!cancellation.IsCancellationRequested)
        {
            // Nothing more can be done for it.
        }
    }
}
