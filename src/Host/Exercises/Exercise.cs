using Aftershock.Host.Pipeline;
using Aftershock.Host.Settings;
using Aftershock.Ingest.Reports;
using Aftershock.Models;
using Aftershock.Models.Catalogs;
using Aftershock.Models.Etas;
using Aftershock.Models.Geography;

namespace Aftershock.Host.Exercises;

internal enum ExerciseKind
{
    Demo,
    Replay,
}

/// <summary>What whoever leads an exercise can do: set its pace, and invent an earthquake, which then has simulated aftershocks.</summary>
internal sealed class Exercise(MonitorPipeline pipeline, ExerciseClock clock, ExerciseKind kind) : BackgroundService
{
    private const string Source = "what-if";
    private const int MostStanding = 20;

    private static readonly TimeSpan Aftermath = TimeSpan.FromDays(30);

    private readonly SemaphoreSlim _turn = new(1);
    private readonly PriorityQueue<Earthquake, DateTimeOffset> _coming = new();
    private readonly List<Report> _told = [];
    private int _seed;

    public ExerciseClock Clock => clock;

    public ExerciseKind Kind => kind;

    /// <summary>Whether a replay has reached its end, where its time stands still.</summary>
    public bool Ended { get; set; }

    /// <summary>The invented mainshocks that have not been taken back.</summary>
    public int WhatIfs { get; private set; }

    public Task StrikeAsync(GeoPoint place, double magnitude, double depthKm) => InTurnAsync(() =>
    {
        var region = pipeline.Settings.Regions.OwnerOf(place) ?? throw new InvalidInputException("that place is in no region");
        if (WhatIfs == MostStanding)
        {
            throw new InvalidInputException($"there are {MostStanding} invented earthquakes; take them back first");
        }

        var mainshock = new Earthquake($"mainshock-{++_seed}", pipeline.Clock.GetUtcNow(), place, depthKm, magnitude);
        var model = pipeline.ForecastOf(region).Model;
        if (model.Range.Includes(mainshock))
        {
            // The cut-off keeps chance from upstaging the question.
            var simulator = new EtasSimulator(model, _seed) { MaxMagnitude = Math.Max(model.Range.MinMagnitude + 0.1, magnitude - 0.8) };
            _coming.EnqueueRange(simulator.Aftershocks(mainshock, Aftermath).Select(quake => (quake, quake.Time)));
        }

        WhatIfs++;
        return Tell([mainshock]);
    });

    /// <summary>Withdraws every invented earthquake, which cancels the alerts that rest on them.</summary>
    public Task TakeBackAsync() => InTurnAsync(() =>
    {
        var batch = new ReportBatch { Withdrawals = _told.ConvertAll(report => new Withdrawal(Source, report.Id, null, null)) };
        _coming.Clear();
        _told.Clear();
        WhatIfs = 0;
        return batch;
    });

    public override void Dispose()
    {
        base.Dispose();
        _turn.Dispose();
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(TimeSpan.FromMilliseconds(200), clock);
        while (await timer.WaitForNextTickAsync(stoppingToken))
        {
            await InTurnAsync(() => Tell(Due()));
        }
    }

    private IEnumerable<Earthquake> Due()
    {
        while (_coming.TryPeek(out _, out var time) && time <= pipeline.Clock.GetUtcNow())
        {
            yield return _coming.Dequeue();
        }
    }

    private ReportBatch Tell(IEnumerable<Earthquake> quakes)
    {
        var batch = SimulatedSource.Batch(Source, quakes);
        _told.AddRange(batch.Reports);
        return batch;
    }

    private async Task InTurnAsync(Func<ReportBatch> change)
    {
        await _turn.WaitAsync();
        try
        {
            if (change() is var batch && batch.Reports.Count + batch.Withdrawals.Count > 0)
            {
                await pipeline.Catalog.StoreAsync(batch, CancellationToken.None);
            }
        }
        finally
        {
            _turn.Release();
        }
    }
}
