using Aftershock.Host.Common;
using Aftershock.Host.Forecasting;
using Aftershock.Host.Settings;
using Aftershock.Ingest.Reports;
using Aftershock.Ingest.Sources;
using Aftershock.Models;
using Aftershock.Models.Catalogs;
using Aftershock.Models.Etas;
using Aftershock.Models.Geography;
using Microsoft.Extensions.Options;

namespace Aftershock.Host.Exercises;

/// <summary>The controls of an exercise: its pace, and invented earthquakes, which then have simulated aftershocks.</summary>
internal sealed class ExerciseService(
    ExerciseKind kind,
    ExerciseClock pace,
    IReportSink sink,
    CurrentForecasts forecasts,
    IOptions<MonitorSettings> options,
    TimeProvider clock) : PeriodicService(TimeSpan.FromMilliseconds(200), clock)
{
    private const string Source = "what-if";
    private const int MaxWhatIfs = 20;

    private static readonly TimeSpan AftershockPeriod = TimeSpan.FromDays(30);

    private readonly SemaphoreSlim _lock = new(1);
    private readonly PriorityQueue<Earthquake, DateTimeOffset> _futureAftershocks = new();
    private readonly List<Report> _reported = [];
    private int _seed;

    public ExerciseClock Pace => pace;

    public ExerciseKind Kind => kind;

    /// <summary>Whether a replay has reached its end, where its time stands still.</summary>
    public bool Ended { get; set; }

    /// <summary>The invented mainshocks that have not been taken back.</summary>
    public int WhatIfs { get; private set; }

    public Task AddWhatIfAsync(GeoPoint place, double magnitude, double depthKm) => StoreAsync(() =>
    {
        var region = options.Value.Regions.OwnerOf(place) ?? throw new InvalidInputException("that place is in no region");
        if (WhatIfs == MaxWhatIfs)
        {
            throw new InvalidInputException($"there are {MaxWhatIfs} invented earthquakes; take them back first");
        }

        var mainshock = new Earthquake($"mainshock-{++_seed}", Clock.GetUtcNow(), place, depthKm, magnitude);
        var model = forecasts.LatestFor(region).Model;
        if (model.Range.Includes(mainshock))
        {
            // No simulated aftershock is as large as the earthquake that the user asked about.
            var simulator = new EtasSimulator(model, _seed) { MaxMagnitude = Math.Max(model.Range.MinMagnitude + 0.1, magnitude - 0.8) };
            _futureAftershocks.EnqueueRange(simulator.Aftershocks(mainshock, AftershockPeriod).Select(quake => (quake, quake.Time)));
        }

        WhatIfs++;
        return ToBatch([mainshock]);
    });

    /// <summary>Withdraws every invented earthquake, which cancels the alerts that rest on them.</summary>
    public Task WithdrawWhatIfsAsync() => StoreAsync(() =>
    {
        var batch = new ReportBatch { Withdrawals = _reported.ConvertAll(report => new Withdrawal(Source, report.Id, null, null)) };
        _futureAftershocks.Clear();
        _reported.Clear();
        WhatIfs = 0;
        return batch;
    });

    public override void Dispose()
    {
        base.Dispose();
        _lock.Dispose();
    }

    protected override Task RunOnceAsync(CancellationToken cancellation) => StoreAsync(() => ToBatch(DequeueDue()));

    private IEnumerable<Earthquake> DequeueDue()
    {
        while (_futureAftershocks.TryPeek(out _, out var time) && time <= Clock.GetUtcNow())
        {
            yield return _futureAftershocks.Dequeue();
        }
    }

    private ReportBatch ToBatch(IEnumerable<Earthquake> quakes)
    {
        var batch = SimulatedSource.ToBatch(Source, quakes);
        _reported.AddRange(batch.Reports);
        return batch;
    }

    private async Task StoreAsync(Func<ReportBatch> createBatch)
    {
        await _lock.WaitAsync();
        try
        {
            var batch = createBatch();
            if (batch.Reports.Count + batch.Withdrawals.Count > 0)
            {
                await sink.StoreAsync(batch, CancellationToken.None);
            }
        }
        finally
        {
            _lock.Release();
        }
    }
}
