using System.Reactive.Subjects;
using Aftershock.Host.Storage;
using Aftershock.Ingest.Association;
using Aftershock.Ingest.Reports;
using Aftershock.Ingest.Sources;

namespace Aftershock.Host.Monitoring;

/// <summary>The catalogue's only writer. It stores one batch at a time and then tells of the changes, in order.</summary>
internal sealed class CatalogKeeper(CatalogRepository repository) : IReportSink, IDisposable
{
    private readonly SemaphoreSlim _turn = new(1);
    private readonly Subject<CatalogUpdate> _updates = new();

    public IObservable<CatalogUpdate> Updates => _updates;

    public IReadOnlyList<Coverage> Coverage => repository.Coverage;

    public async Task StoreAsync(ReportBatch batch, CancellationToken cancellation)
    {
        await _turn.WaitAsync(cancellation);
        try
        {
            Announce(repository.Store(batch).Changes);
        }
        finally
        {
            _turn.Release();
        }
    }

    public void Dispose()
    {
        _updates.OnCompleted();
        _updates.Dispose();
        _turn.Dispose();
    }

    private void Announce(IReadOnlyList<EventChange> changes)
    {
        if (changes.Count > 0)
        {
            _updates.OnNext(new CatalogUpdate(repository.Revision, changes));
        }
    }
}
