using System.Collections.Concurrent;
using System.Reactive.Subjects;
using Aftershock.Host.Settings;
using Aftershock.Host.Storage;
using Aftershock.Ingest.Association;
using Aftershock.Ingest.Reports;
using Aftershock.Ingest.Sources;
using Aftershock.Models.Catalogs;
using Aftershock.Models.Operational;
using Microsoft.Extensions.Options;

namespace Aftershock.Host.Catalog;

/// <summary>
/// The catalogue's only writer. It stores batches and then publishes the changes, in order. Batches that arrive during a write share
/// the next one, so many senders cost one trip to the disk. Each sender waits for its own, which bounds the queue.
/// </summary>
internal sealed class CatalogWriter : IReportSink, IReportArchive, IDisposable
{
    private readonly SemaphoreSlim _writeLock = new(1);
    private readonly ConcurrentQueue<(IReadOnlyList<ReportBatch> Batches, TaskCompletionSource Stored)> _waiting = new();
    private readonly Subject<CatalogUpdate> _updates = new();
    private readonly CatalogRepository _repository;
    private readonly MonitorSettings _settings;

    public CatalogWriter(CatalogRepository repository, IOptions<MonitorSettings> options)
    {
        _repository = repository;
        _settings = options.Value;
        Harmonization = EstimateHarmonization();
    }

    public IObservable<CatalogUpdate> Updates => _updates;

    public IReadOnlyList<Coverage> Coverage => _repository.Coverage;

    public Harmonization Harmonization { get; private set; }

    private ModelledRange TriggerRange => OperationalModel.TriggerRange(_settings.Range);

    /// <summary>Every stored earthquake that can enter a model.</summary>
    public List<Earthquake> ReadHistory()
    {
        var minMagnitude = TriggerRange.MinMagnitude - Harmonization.Offsets.Values.Append(0).Max();
        var all = _repository.Select(minMagnitude, withUsgs: true, item => Harmonization.ForModel(Confirmed(item)));
        return [.. all.OfType<Earthquake>().Where(TriggerRange.Includes)];
    }

    public IReadOnlyList<Report> Standing(string source, TimeWindow period, int most) => _repository.Standing(source, period, most);

    public Task StoreAsync(ReportBatch batch, CancellationToken cancellation) => StoreAllAsync([batch], cancellation);

    public async Task StoreAllAsync(IReadOnlyList<ReportBatch> batches, CancellationToken cancellation)
    {
        var stored = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        _waiting.Enqueue((batches, stored));
        await _writeLock.WaitAsync(cancellation);
        try
        {
            if (!stored.Task.IsCompleted)
            {
                StoreWaiting();
            }
        }
        finally
        {
            _writeLock.Release();
        }

        await stored.Task;
    }

    /// <summary>Applies an operator's ruling between two batches, and publishes what it changes.</summary>
    public async Task RuleAsync(Func<SqlSession, ICatalogStore, List<EventChange>> rule, CancellationToken cancellation)
    {
        await _writeLock.WaitAsync(cancellation);
        try
        {
            var changes = _repository.Rule(rule);
            Publish(_repository.IsShared ? _repository.ReadNewChanges() : changes);
        }
        finally
        {
            _writeLock.Release();
        }
    }

    /// <summary>Publishes what other nodes have stored in a shared store.</summary>
    public void SyncFromStore(CancellationToken cancellation)
    {
        _writeLock.Wait(cancellation);
        try
        {
            Publish(_repository.ReadNewChanges());
        }
        finally
        {
            _writeLock.Release();
        }
    }

    /// <summary>Estimates the agencies' magnitude offsets and USGS's coverage again, and publishes what changes as a result.</summary>
    public void Harmonize(CancellationToken cancellation)
    {
        if (EstimateHarmonization().TreatsEventsAs(Harmonization))
        {
            return;
        }

        _writeLock.Wait(cancellation);
        try
        {
            var before = Harmonization;
            var after = EstimateHarmonization();
            var changes = _repository.Select(
                TriggerRange.MinMagnitude - Harmonization.LargestOffset,
                withUsgs: false,
                item => new CatalogChange(before.ForModel(Confirmed(item)), after.ForModel(Confirmed(item))));
            changes.RemoveAll(change => change.Before == change.After);
            if (changes.Count > 0)
            {
                _updates.OnNext(new CatalogUpdate(_repository.IncrementRevision(), [], changes));
            }

            Harmonization = after;
        }
        finally
        {
            _writeLock.Release();
        }
    }

    public void Dispose()
    {
        _updates.Dispose();
        _writeLock.Dispose();
    }

    /// <summary>A provisional event enters no fit and no score. The engine adds it to the forecasts separately.</summary>
    private static CatalogEvent? Confirmed(CatalogEvent? item) => item?.IsProvisional == true ? null : item;

    private Harmonization EstimateHarmonization()
    {
        var threshold = _settings.Range.MinMagnitude;
        var differences = _repository.MagnitudeDifferences(threshold);
        return new Harmonization(threshold, _settings.Harmonization, differences, Coverage);
    }

    private void Publish(List<EventChange> changes)
    {
        if (changes.Count > 0)
        {
            var modelled = changes.ConvertAll(x =>
                new CatalogChange(Harmonization.ForModel(Confirmed(x.Before)), Harmonization.ForModel(Confirmed(x.After))));
            _updates.OnNext(new CatalogUpdate(_repository.Revision, changes, modelled));
        }
    }

    private void StoreWaiting()
    {
        var jobs = new List<(IReadOnlyList<ReportBatch> Batches, TaskCompletionSource Stored)>();
        for (var left = _waiting.Count; left > 0 && _waiting.TryDequeue(out var job); left--)
        {
            jobs.Add(job);
        }

        try
        {
            var changes = new List<EventChange>();
            _repository.Store(jobs.SelectMany(job => job.Batches), edit => changes.AddRange(edit.Changes));
            Publish(_repository.IsShared ? _repository.ReadNewChanges() : changes);
            jobs.ForEach(job => job.Stored.SetResult());
        }
        catch (Exception error)
        {
            jobs.ForEach(job => job.Stored.SetException(error));
        }
    }
}
