using Aftershock.Ingest.Association;
using Aftershock.Ingest.Reports;
using Aftershock.Ingest.Sources;
using Aftershock.Models.Catalogs;

namespace Aftershock.Ingest.Tests;

/// <summary>A catalogue in memory, which can be made to refuse or hold up a write.</summary>
internal sealed class MemoryCatalog : ICatalogStore, IReportSink, IReportArchive
{
    private readonly Dictionary<(string, string), StoredReport> _reports = [];
    private readonly Dictionary<long, CatalogEvent> _events = [];
    private long _lastId;

    public IReadOnlyList<Coverage> Coverage { get; private set; } = [];

    public List<Rejection> Rejections { get; } = [];

    public Func<ReportBatch, Task> BeforeStoring { get; set; } = _ => Task.CompletedTask;

    public List<CatalogEvent> Events
    {
        get
        {
            lock (_events)
            {
                return [.. _events.Values.OrderBy(x => x.Preferred.Origin.Time).ThenBy(x => x.Preferred.Id, StringComparer.Ordinal)];
            }
        }
    }

    public List<string> Ids => Events.ConvertAll(x => x.Preferred.Id);

    public EditOutcome Add(params Report[] reports) => CatalogEdit.Apply(new ReportBatch { Reports = reports }, this);

    public EditOutcome Withdraw(Withdrawal withdrawal) => CatalogEdit.Apply(new ReportBatch { Withdrawals = [withdrawal] }, this);

    public async Task StoreAsync(ReportBatch batch, CancellationToken cancellation)
    {
        await BeforeStoring(batch);
        lock (_events)
        {
            CatalogEdit.Apply(batch, this);
            Rejections.AddRange(batch.Rejections);
            if (batch.Coverage is not null)
            {
                Coverage = [.. Coverage, batch.Coverage];
            }
        }
    }

    public IReadOnlyList<Report> Standing(string source, TimeWindow period, int most)
    {
        lock (_events)
        {
            var standing = ReportsIn(period).Where(x => !x.Withdrawn && x.Report.Source == source).Select(x => x.Report);
            return [.. standing.OrderByDescending(report => report.Origin.Time).Take(most)];
        }
    }

    public StoredReport FindReport(string source, string id) => _reports.GetValueOrDefault((source, id));

    public IReadOnlyList<StoredReport> ReportsIn(TimeWindow window) =>
        [.. _reports.Values.Where(x => window.Contains(x.Report.Origin.Time))];

    public IReadOnlyList<StoredReport> ReportsOf(long eventId) => [.. _reports.Values.Where(x => x.EventId == eventId)];

    public void SaveReport(StoredReport report) => _reports[(report.Report.Source, report.Report.Id)] = report;

    public CatalogEvent FindEvent(long id) => _events.GetValueOrDefault(id);

    public long NextEventId() => ++_lastId;

    public void SaveEvent(CatalogEvent catalogEvent) => _events[catalogEvent.Id] = catalogEvent;

    public void DeleteEvent(long id) => _events.Remove(id);
}
