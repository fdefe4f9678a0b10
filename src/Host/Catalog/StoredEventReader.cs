using Aftershock.Host.Storage;
using Aftershock.Ingest.Reports;
using Aftershock.Models.Catalogs;

namespace Aftershock.Host.Catalog;

/// <summary>Reads stored events a page at a time, so that a catalogue of any size can be exported in little memory.</summary>
internal sealed class StoredEventReader(CatalogRepository catalog)
{
    private const int EventsPerPage = 20_000;

    public int EventsRead { get; private set; }

    /// <summary>The preferred report of each event, oldest first.</summary>
    public IEnumerable<Report> Read(TimeWindow period, double? minMagnitude, CancellationToken cancellation)
    {
        var query = new EventQuery(period, minMagnitude, OldestFirst: true, null, EventsPerPage);
        while (catalog.GetPage(query).Events is [.., var last] page)
        {
            cancellation.ThrowIfCancellationRequested();
            EventsRead += page.Count;
            query = query with { After = (last.Preferred.Origin.Time.ToUnixTimeMilliseconds(), last.Id) };
            foreach (var item in page)
            {
                yield return item.Preferred;
            }
        }
    }
}
