using Aftershock.Ingest.Reports;

namespace Aftershock.Ingest.Sources;

/// <summary>Asks a server about one stored report.</summary>
/// <returns>
/// The event as it is now, or its withdrawal if the server says that it was deleted. Null if the server does not find it.
/// </returns>
internal delegate Task<ReportBatch?> EventLookup(Report report, CancellationToken cancellation);
