using Aftershock.Host.Common;
using Aftershock.Host.Pipeline;
using Aftershock.Ingest.Reports;
using Aftershock.Models.Catalogs;
using Aftershock.Models.Etas;
using Aftershock.Models.Geography;

namespace Aftershock.Host.Exercises;

/// <summary>
/// The demo's earthquakes: every two days an invented mainshock, and all else drawn from the regions' own models. The sensors feel
/// them first, and the agency reports them minutes later.
/// </summary>
internal sealed class SimulatedSource(MonitorPipeline pipeline, ExerciseClock clock, SimulatedNetwork network, TimeSpan firstMainshockAfter)
    : BackgroundService
{
    private const string Source = "exercise";

    private static readonly TimeSpan Act = TimeSpan.FromDays(2);
    private static readonly TimeSpan PublicationDelay = TimeSpan.FromMinutes(4);
    private static readonly TimeSpan Heartbeat = TimeSpan.FromMinutes(1);
    private static readonly TimeSpan Prelude = TimeSpan.FromDays(14);

    private static readonly (GeoPoint Place, double Magnitude)[] Mainshocks =
    [
        (new GeoPoint(-1.9, 99.7), 8.3),
        (new GeoPoint(-8.9, 110.2), 7.6),
        (new GeoPoint(1.2, 126.4), 7.5),
        (new GeoPoint(-2.2, 138.6), 7.3),
    ];

    private readonly Dictionary<Region, List<Earthquake>> _history =
        pipeline.Settings.Regions.ToDictionary(x => x, _ => new List<Earthquake>());
    private readonly PriorityQueue<Func<Task>, DateTimeOffset> _script = new();
    private int _seed;

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        var start = pipeline.Clock.GetUtcNow() + firstMainshockAfter;
        await pipeline.Catalog.StoreAsync(
            Batch(Source, Simulate(new TimeWindow(start - Prelude, start - firstMainshockAfter), null)), stoppingToken);
        network.SayAlive();
        for (var act = 0; ; act++, start += Act)
        {
            var (place, magnitude) = Mainshocks[act % Mainshocks.Length];
            var mainshock = new Earthquake($"mainshock-{act}", start, place, 25, magnitude);
            foreach (var quake in Simulate(new TimeWindow(start, start + Act), mainshock))
            {
                _script.Enqueue(() => pipeline.Catalog.StoreAsync(Batch(Source, [quake]), stoppingToken), quake.Time + PublicationDelay);
                _script.EnqueueRange(network.Triggers(quake).Select(trigger => (Step(trigger.Send), trigger.Time)));
            }

            var beats = Enumerable.Range(0, (int)(Act / Heartbeat)).Select(beat => start + (beat * Heartbeat));
            _script.EnqueueRange(beats.Select(time => (Step(network.SayAlive), time)));
            while (_script.TryPeek(out _, out var time) && time < start + Act)
            {
                await clock.ReachAsync(time, null, stoppingToken);
                await _script.Dequeue()();
            }
        }

        static Func<Task> Step(Action action) => () =>
        {
            action();
            return Task.CompletedTask;
        };
    }

    public static ReportBatch Batch(string source, IEnumerable<Earthquake> quakes) => new()
    {
        Reports = [.. quakes.Select(quake =>
        {
            var place = new GeoPoint(Math.Round(quake.Epicentre.Latitude, 3), Math.Round(quake.Epicentre.Longitude, 3));
            var time = DateTimeOffset.FromUnixTimeMilliseconds(quake.Time.ToUnixTimeMilliseconds());
            return new Report(source, quake.Id, new Origin(time, place, quake.DepthKm, Math.Round(quake.Magnitude, 1)))
            {
                Place = EmbeddedResources.Gazetteer.Describe(place),
            };
        })],
    };

    private List<Earthquake> Simulate(TimeWindow window, Earthquake? mainshock)
    {
        List<Earthquake> all = mainshock is null ? [] : [mainshock];
        foreach (var forecast in pipeline.Latest.Forecasts)
        {
            var region = forecast.Grid.Region;
            var history = _history[forecast.Grid.Region];
            history.RemoveAll(quake => quake.Time < window.From - (4 * Prelude));
            history.AddRange(mainshock is not null && region.Contains(mainshock.Epicentre) ? [mainshock] : []);

            // The cut-off keeps chance from upstaging the script.
            var simulator = new EtasSimulator(forecast.Model, ++_seed) { MaxMagnitude = mainshock is null ? 5.8 : 7.2 };
            var events = simulator.Simulate(region, window, history).Where(quake => region.Contains(quake.Epicentre)).ToList();
            history.AddRange(events);
            all.AddRange(events);
        }

        return [.. all.Order(Earthquake.ByTime)];
    }
}
